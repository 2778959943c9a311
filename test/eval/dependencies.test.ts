import { expect, test } from 'vitest';
import { readHeadRules, toConllu } from '../../src/api/dependencies.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { evaluateFiles } from '../../src/node/treebank/evaluate-files.js';
import { scratchFiles } from '../scratch-files.js';

const sentence = (object, end) => `(S (NP (PRP I)) (VP (VBD saw) ${object}) ${end})\n`;
const [CATS, WITH] = ['(NP (NNS cats))', '(PP (IN with) (NP (NNS hats)))'];
const GOLD = sentence(`(NP ${CATS} ${WITH})`, '(. .)');
/** One of the five words has the wrong head, and the full stop has the wrong tag and head. */
const TEST = sentence(`${CATS} ${WITH.slice(0, -2)} (SYM .)))`, '');
const conllu = (brackets) =>
  readTrees(brackets)
    .map((tree) => toConllu(tree))
    .join('');

async function score(gold, test, options) {
  const path = scratchFiles({ gold, test });
  return (await evaluateFiles(path('gold'), path('test'), options)).all;
}

test.each([
  ['brackets', GOLD, TEST, true],
  ['CoNLL-U', conllu(GOLD), conllu(TEST), false],
  ['brackets and CoNLL-U', GOLD, conllu(TEST), false],
  ['CoNLL-U and brackets', conllu(GOLD), TEST, false],
])('%s score alike, without punctuation', async (_, gold, parse, hasPhrases) => {
  const scores = await score(gold, parse);
  expect(scores).toMatchObject({ sentences: 1, dependencyAccuracy: 80, taggingAccuracy: 100 });
  expect('f1' in scores).toBe(hasPhrases);
});

test('the heads follow the rules that are given', async () => {
  const headRules = readHeadRules('* right');
  expect((await score(GOLD, TEST, { headRules })).dependencyAccuracy).toBe(40);
});

test('universal tags tell punctuation too', async () => {
  const gold = conllu(GOLD).replace('\t_\t.\t', '\tPUNCT\t_\t');
  expect((await score(gold, conllu(TEST))).dependencyAccuracy).toBe(80);
});

test('a failed parse misses all its heads', async () => {
  const refused = `# error = too long\n${conllu(GOLD + GOLD)}`;
  for (const parses of [`\n${GOLD}`, `# text =\n\n${conllu(GOLD)}`, refused]) {
    expect(await score(GOLD + GOLD, parses)).toMatchObject({ failed: 1, dependencyAccuracy: 50 });
  }
});

test('different words and bad heads are placed on their lines', async () => {
  const other = conllu(GOLD + GOLD.replace('cats', 'dogs'));
  await expect(score(GOLD + GOLD, other)).rejects.toThrow(/test:9: .* differ at token 3/);
  const broken = conllu(GOLD).replace('\t0\t', '\t_\t');
  await expect(score(GOLD, broken)).rejects.toThrow(/test:3: the HEAD of word 2/);
});
