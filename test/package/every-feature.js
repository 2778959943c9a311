/**
 * Run in a project that has installed the package. It uses each dependency, each vendored package
 * and each kind of thread once, and then prints Node's version.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { on } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as espalier from 'espalier';
import { readPairs } from 'espalier/bitext';
import { toPng, toSvg } from 'espalier/draw';
import { factorCosts } from 'espalier/factoring';

const COMMAND = 'node_modules/espalier/dist/cli/main.js';
const TREE = /\(ROOT \(S \(NP \(PRP It/g;

const require = createRequire(import.meta.url);
for (const [path, { types }] of Object.entries(require('espalier/package.json').exports)) {
  if (types)
    assert.equal(require(`espalier${path.slice(1)}`).EspalierError, espalier.EspalierError);
}

const tiger = espalier.readTrees(readFileSync('tiger.xml', 'utf8'));
const model = await espalier.train(tiger, { cycles: 0, guide: 'none', threads: 2 });
const [{ brackets }] = (await espalier.loadParser(model)).parse('It ran.');
assert.equal(
  (await (await espalier.loadWorkerParser(model)).parse('It ran.'))[0].brackets,
  brackets,
);
assert.equal((await espalier.parseStream('It ran.', { model }).next()).value.brackets, brackets);

// Without `onWarning`, a word that no font can draw is an error.
const scripts = espalier.readTrees('(S (X дерево) (X δέντρο) (X עץ) (X شجرة) (X ծառ) (X ხე))');
assert.equal(String.fromCharCode(...(await toPng(toSvg(scripts))).subarray(1, 4)), 'PNG');

const { costs } = await factorCosts([{ cost: 2, projections: ['a'] }]);
assert.equal(costs[0].get('a'), 2);

writeFileSync('pairs.csv', Buffer.from('"Yes, the café.","Sí, el café."\n', 'latin1'));
assert.equal((await readPairs('pairs.csv'))[0].target, 'Sí, el café.');

const documents = { 'a.md': '*It* ran.', 'a.html': '<p>It&#32;ran.', 'a.csv': 'text\nIt ran.\n' };
for (const [name, text] of Object.entries(documents)) writeFileSync(name, text);
const parse = [COMMAND, 'parse', ...Object.keys(documents), 'essay.docx'];
assert.equal(String(execFileSync(process.execPath, parse)).match(TREE).length, 4);

const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0', '--threads', '1']);
try {
  let said = '';
  let address;
  for await (const [chunk] of on(server.stderr, 'data', { close: ['end'] })) {
    if (([address] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((said += chunk)) ?? [])[0]) break;
  }
  assert.ok(address, said);
  const post = (body) =>
    fetch(`${address}/parse`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    }).then((answer) => answer.text());
  assert.match(await post({ text: 'It ran.' }), TREE);
  assert.match(await post({ text: 5 }), /expected string|must be/);
  assert.match((await (await fetch(`${address}/openapi.json`)).json()).openapi, /^3/);
} finally {
  server.kill();
}

console.log(process.version);
