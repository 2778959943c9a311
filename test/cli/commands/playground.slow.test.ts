import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../../run-espalier.js';

const MODEL = join(CHECKOUT, 'test/fixtures/version-1.espalier');
const { run, start, path } = scratchFolder({ 'index.html': 'mine' });

test('the site and its model are served on loopback, and nothing else is', async () => {
  const [line] = await once(start(['playground', '--port', '0', '-m', MODEL]).stdout, 'data');
  const address = new URL(String(line));
  expect(address.hostname).toBe('127.0.0.1');
  const page = await (await fetch(address)).text();
  expect(page).toContain('<title>Espalier playground');
  expect(page).not.toContain('value="accurate"');
  const model = await (await fetch(new URL('model.espalier', address))).arrayBuffer();
  expect(readFileSync(MODEL).equals(Buffer.from(model))).toBe(true);
  const head = await fetch(new URL('model.espalier', address), { headers: { range: 'bytes=0-7' } });
  expect([head.status, await head.text()]).toEqual([206, 'ESPALIER']);

  const status = async (options) =>
    (await once(get(address, options), 'response'))[0].resume().statusCode;
  expect(await status({ path: '/../cli/main.js' })).toBe(404);
  expect(await status({ method: 'POST' })).toBe(405);
  expect(await status({ headers: { host: 'elsewhere.example' } })).toBe(403);

  const second = run(['playground', '--port', address.port, '-m', MODEL]);
  expect(second.stderr).toBe(`port ${address.port} cannot be used: it is in use\n`);
});

test("--export writes the site, again over its own files, and never over a user's page", () => {
  for (let i = 0; i < 2; i++)
    expect(run(['playground', '--export', 'a/site', '-m', MODEL]).status).toBe(0);
  expect(readdirSync(path('a/site')).sort().join(' ')).toBe(
    'icon.svg index.html main.js model.espalier style.css worker.js',
  );
  // Such a site is also what the first release wrote.
  expect(run(['playground', '--export', 'a/site']).stdout).toContain('Wrote 7 files');
  expect(readFileSync(path('a/site/index.html'), 'utf8')).toContain('value="accurate"');
  expect(statSync(path('a/site/model-large.espalier')).size).toBe(
    statSync(join(CHECKOUT, 'models/english-large.espalier')).size,
  );
  expect(run(['playground', '--export', '.', '-m', MODEL]).stderr).toContain('index.html would be');
  expect(readFileSync(path('index.html'), 'utf8')).toBe('mine');
});

test('a file that is no model is refused before anything is served', () => {
  const { status, stderr } = run(['playground', '-m', 'index.html']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^index.html: /)]);
});
