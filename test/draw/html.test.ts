/** `--output html`, and the meanings of labels. */
import { readFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { afterEach, expect, test, vi } from 'vitest';
import { explainLabel, explainRelation } from '../../src/draw/label-names.js';
import { runInProcess } from '../cli/run-in-process.js';
import { scratchFiles } from '../scratch-files.js';
import { toyModel } from '../toy-corpus.js';

const FILES = {
  toy: await toyModel(),
  'a.mrg': '(S (NP-SBJ (-NONE- *)) (VP (VB Go)))\n\n(NP (NN pears))\n',
  '<i>.mrg': '(X (<b> </script><script>&))\n',
  'c.conllu': '1\tGo\t_\tVERB\t_\t_\t0\troot\t_\t_\n2\thome\t_\tADV\t_\t_\t1\tadvmod\t_\t_\n',
  'essay.txt': 'the pear fell .\na bird slept .\n',
};
afterEach(() => void vi.restoreAllMocks());

async function pageOf(line) {
  const path = scratchFiles(FILES);
  const { out, error } = await runInProcess(path, `${line} --output html`);
  expect(error).toBeUndefined();
  const { document } = parseHTML(out);
  const texts = (selector) =>
    [...document.querySelectorAll(selector)].map(({ textContent }) =>
      textContent.replace(path('a').slice(0, -1), ''),
    );
  return { out, texts };
}

test('one page holds every tree, numbered and named by file, with its words and brackets', async () => {
  const { out, texts } = await pageOf('draw @a.mrg @<i>.mrg');
  expect(texts('h2')).toEqual(['1. a.mrg, line 1', '2. a.mrg, line 3', '3. <i>.mrg, line 1']);
  expect(texts('section p')).toEqual(['Go', 'pears', '</script><script>&']);
  expect(texts('code').at(-1)).toBe(FILES['<i>.mrg'].trim());
  expect(texts('svg title')).toContain('noun phrase: subject');
  expect(out).not.toMatch(/<script|<link|src=|url\(|href="[^#]/);
  expect(out.match(/<\/html>/g)).toHaveLength(1);
});

test('chosen trees keep their numbers, and arcs and parses are drawn too', async () => {
  expect((await pageOf('draw @a.mrg --trees 2')).texts('h2')).toEqual(['2. a.mrg, line 3']);
  const arcs = await pageOf('draw @c.conllu');
  expect([arcs.texts('h2'), arcs.texts('.relation')]).toEqual([
    ['1. c.conllu, line 1'],
    ['advmod', 'root'],
  ]);
  const parses = await pageOf('parse @essay.txt -m @toy --input tokens --threads 1');
  expect(parses.texts('h2')).toEqual(['1. essay.txt, line 1', '2. essay.txt, line 2']);
});

test('the ending .html alone keeps the first release’s text, with a warning that names the flag', async () => {
  const path = scratchFiles(FILES);
  const { messages } = await runInProcess(path, 'draw @a.mrg -o @trees.html');
  expect(messages).toEqual([expect.stringContaining('give --output html')]);
  expect(readFileSync(path('trees.html'), 'utf8')).not.toContain('<');
});

test.each([
  [{ label: 'PP', functions: ['LOC', 'PRD'] }, 'prepositional phrase: place; predicate'],
  [{ label: 'WHNP-2' }, 'wh-noun phrase: antecedent number 2'],
  [{ label: '-NONE-', word: '*T*-2' }, 'empty element: trace of a moved phrase'],
  [{ label: '-LRB-', word: '(' }, 'opening bracket'],
  [{ label: 'PRP$', word: 'her' }, 'possessive pronoun'],
  [{ label: 'NP', word: 'cats' }, 'noun phrase'],
  [{ label: 'D', word: 'the' }, 'determiner'],
  [{ label: 'Adj', word: 'old' }, 'adjective'],
  [{ label: 'AdvP' }, 'adverb phrase'],
  [{ label: 'TP' }, 'tense phrase'],
  [{ label: "V'" }, 'intermediate projection of the verb'],
  [{ label: 'constructor' }, undefined],
])('%j explains itself', (node, meaning) => {
  expect(explainLabel({ children: [], ...node })).toBe(meaning);
});

test('a subtype of a relation has its own meaning, or else its relation’s', () => {
  expect(['acl:relcl', 'obl:tmod'].map(explainRelation)).toEqual([
    'relative clause',
    'oblique nominal',
  ]);
});
