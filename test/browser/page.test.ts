/** The manual's page, served on loopback to a real Chromium: the one in CHROMIUM, or on the path. */
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { loadParser } from '../../src/index.js';
import { CHECKOUT } from '../run-espalier.js';
import { toyTreebank } from '../toy-treebank.js';

const PACKAGE = '/node_modules/espalier';
const [, PAGE] = /```html\n(.*?)```/s.exec(readFileSync(join(CHECKOUT, 'docs/library.md'), 'utf8'));

const server = createServer(({ url }, response) => {
  if (url === '/') return response.setHeader('content-type', 'text/html').end(PAGE);
  readFile(join(CHECKOUT, new URL(url, origin).pathname.replace(PACKAGE, ''))).then(
    (bytes) => response.setHeader('content-type', 'text/javascript').end(bytes),
    () => response.writeHead(404).end(),
  );
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync('command -v chromium').toString().trim(),
  args: ['--disable-quic', '--disable-background-networking', '--disable-component-update'],
});
const page = await browser.newPage();
await page.goto(origin);
afterAll(async () => {
  await browser.close();
  server.close();
});

/** The script is a string, because the test runner would rewrite an `import` in a function. */
const inPage = (body) =>
  page.evaluate(`import('${PACKAGE}/dist/browser.js').then(async (espalier) => { ${body} })`);

test('the page shows the tree that Node gives, without cross-origin isolation', async () => {
  const [{ brackets }] = (await loadParser()).parse('The dog barked.');
  expect(await page.getByText('(ROOT').textContent()).toBe(brackets);
  expect(await page.evaluate('crossOriginIsolated')).toBe(false);
});

test('a page can train a model and parse with its bytes', async () => {
  const brackets = await inPage(`
    const trees = espalier.readTrees(${JSON.stringify(toyTreebank(100))});
    const model = await espalier.train(trees, { cycles: 1, guide: 'small' });
    const parser = await espalier.loadParser(espalier.encodeModel(model));
    return parser.parse('the pear fell.')[0].brackets;`);
  expect(brackets).toBe('(ROOT (S (NP (DT the) (NN pear)) (VP (VBD fell)) (. .)))');
});

test('a model that is not there gets a clear error', async () => {
  const message = await inPage(`return espalier.loadModel('/none').catch((e) => e.message);`);
  expect(message).toBe('/none: the model could not be downloaded: the server answered 404');
});
