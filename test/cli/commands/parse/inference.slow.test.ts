import { describe, expect, test } from 'vitest';
import { meets } from '../../../oracles/all-trees.js';
import { scratchFolder } from '../../../run-espalier.js';
import { toyTreebank } from '../../../toy-treebank.js';

const SENTENCE = 'I saw the man with a telescope .';
const NP = { start: 2, end: 7, label: 'NP' };
/** No tree has this unless it must. */
const ODD = { start: 1, end: 3 };
const { run } = scratchFolder({
  'three.jsonl': `${JSON.stringify({ require: [ODD] })}\r\n\r\n{"top": "NP"}\r\n`,
  'toy.mrg': toyTreebank(30),
  'bad.jsonl': '{"top": "S"}\n{"require": [[0, 2]]}\n',
});
const parse = (args, input = SENTENCE) => run(['parse', '--input', 'tokens', ...args], input);
const records = (args, input?) =>
  parse(['--output', 'json', ...args], input)
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('lists of trees', () => {
  test('take a line each and end with a blank one, also for a blank line', () => {
    const lines = parse(['--kbest', '3'], `${SENTENCE}\n\nGo .\n`).stdout.split('\n');
    expect(lines.map((line) => line.slice(0, 5))).toEqual([
      '(ROOT',
      '(ROOT',
      '(ROOT',
      '',
      '',
      '(ROOT',
      '(ROOT',
      '(ROOT',
      '',
      '',
    ]);
  });

  test('one word has fewer than 1,000, distinct and best first', () => {
    const [{ kbest, brackets }] = records(['--kbest', '1000'], 'Hello');
    expect(kbest[0].brackets).toBe(brackets);
    expect(new Set(kbest.map((one) => one.brackets)).size).toBe(kbest.length);
    expect(kbest).toEqual(kbest.toSorted((a, b) => b.score - a.score));
    expect(kbest.length).toBeGreaterThan(5);
    expect(kbest.length).toBeLessThan(1000);
  });

  test("samples do not depend on a sentence's place", () => {
    const [first, , last] = records(['--samples', '20'], `${SENTENCE}\nGo .\n${SENTENCE}`);
    expect(first.samples).toHaveLength(20);
    expect(last.samples).toEqual(first.samples);
  });
});

test('confidence, probabilities and substates are in the JSON, which they imply', () => {
  const record = JSON.parse(parse(['--confidence', '--probabilities', '--substates']).stdout);
  expect(record.brackets).toMatch(/^\(ROOT \(S-\d+ \(NP-\d+ \(PRP-\d+ I\)/);
  expect(record.tree.children[0]).toMatchObject({ label: 'S', confidence: expect.closeTo(1, 1) });
  expect(record.tokens[0].tag).toBe('PRP');
  expect(record.logProbability.tree).toBeLessThan(record.logProbability.sentence);
});

test('a given tree gets the probability that it has as a parse', () => {
  const [{ brackets, logProbability }] = records(['--probabilities']);
  const input = `${brackets.replace('(NP', '(NP-SBJ')}\n\n(ZZ (NN x))\n(S (NN x)\n`;
  const [given, blank, impossible, broken] = records(['--input', 'trees'], input);
  expect(given).toMatchObject({ brackets, score: logProbability.tree, logProbability });
  for (const { text, start, end } of given.tokens) expect(input.slice(start, end)).toBe(text);
  expect([blank.brackets, impossible.logProbability.tree]).toEqual(['', null]);
  expect(broken.error).toMatch(/:4/);
});

describe('constraints', () => {
  test('come from flags', () => {
    const [{ tree }] = records(['--require', '2:7:NP', '--forbid', '5:7', '--top', 'S']);
    expect(meets(tree, { require: [NP], forbid: [{ start: 5, end: 7 }], top: 'S' })).toBe(true);
  });

  test('come from a file, a line for each sentence', () => {
    const found = records(['--constraints', 'three.jsonl'], `${SENTENCE}\n`.repeat(3));
    expect(found.map(({ tree }) => meets(tree, { require: [ODD] })).slice(0, 2)).toEqual([
      true,
      false,
    ]);
    expect(found[2].tree.children[0].label).toBe('NP');
  });

  test.each([
    [['--constraints', 'three.jsonl'], 4, 3, /three.jsonl: .*ends after 3 lines/],
    [['--constraints', 'three.jsonl'], 2, 2, /three.jsonl: .*goes on after/],
    [['--constraints', 'bad.jsonl'], 2, 1, /bad.jsonl:2: .*"require" must be a list/],
    [['--require', '0:2', '--require', '1:3'], 1, 0, /:1: the required span 0:2 and .* 1:3/],
  ])('%j on %i sentences gives %i trees and an error', (args, sentences, trees, message) => {
    const { status, stdout, stderr } = parse(args, `${SENTENCE}\n`.repeat(sentences));
    expect([status, stdout.split('(ROOT').length - 1]).toEqual([1, trees]);
    expect(stderr).toMatch(message);
  });
});

test.each([
  [['--kbest', '0'], /from 1 to 10000/],
  [['--require', '3'], /START:END/],
  [['--confidence', '--output', 'brackets'], /--confidence needs --output json/],
  [['--search', 'exact', '--kbest', '2'], /"kbest" does not apply to the search exact/],
  [['--search', 'astar', '--objective', 'variational'], /its objective is viterbi/],
  [['--levels', '1'], /"levels" does not apply to the search ctf/],
])('%j is wrong usage', (args, message) => {
  const { status, stderr } = parse(args);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});

test('an optimal search says once that it uses the first grammar of a product', () => {
  run(['train', 'toy.mrg', '--product', '2', '--cycles', '1', '--guide', 'none', '-o', 'two']);
  const { stderr, stdout } = parse(
    ['-m', 'two', '--search', 'exact', '--output', 'json'],
    'she slept .\nit fell .',
  );
  expect(stderr).toMatch(/^exact uses the first of the model's \d grammars\n$/);
  expect(JSON.parse(stdout.split('\n')[0])).toMatchObject({ fallback: null, stats: {} });
});
