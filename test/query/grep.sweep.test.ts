import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomPattern } from '../../bench/parts/query/random-patterns.js';
import { grep } from '../../src/api/grep.js';
import { readTrees } from '../../src/api/trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { randomFrom } from '../../src/base/random.js';
import { readHeadRules } from '../../src/tree/head-rules.js';
import { leaf, phrase } from '../../src/tree/tree.js';
import { nodesOf, waysToMatch } from '../oracles/tregex.js';
import { sweepSize } from '../sweep.js';

const read = (text) => readTrees(text, { raw: true });
const shown = ({ node, isWord }) => (isWord ? node.word : node.label);
const found = (pattern, text, options) => grep(pattern, read(text), options).map(shown);

const SENTENCE = `(S (NP-SBJ-1 (DT the) (JJ big) (JJ red) (NN cat))
  (VP (VBD tried) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB sleep))))) (. .))`;

test('random patterns match the nodes, and name them in the ways, that the definitions give', () => {
  const labels = ['A', 'B', 'A-1', 'B-1', 'B-2'];
  const vocabulary = { labels: [...labels, 'a'], expressions: ['^(.)', '-(\\d)', '(A|a)'] };
  const label = fc.constantFrom(...labels);
  const word = fc.tuple(label, fc.constantFrom('a', 'b')).map(([tag, text]) => leaf(tag, text));
  const over = (child) =>
    fc
      .tuple(label, fc.array(child, { minLength: 1, maxLength: 3 }))
      .map((parts) => phrase(...parts));
  const trees = over(fc.oneof(word, over(fc.oneof(word, over(word)))));
  const headRules = readHeadRules('* right');
  const numRuns = sweepSize({ few: 200, all: 2000 });
  let matched = 0;
  const property = fc.property(trees, fc.nat(), (tree, seed) => {
    const { text, node: pattern } = randomPattern(randomFrom(seed), vocabulary);
    const nodes = nodesOf(tree);
    const ours = grep('__', tree);
    const numberOf = ({ node, isWord }) =>
      ours.findIndex((one) => one.node === node && one.isWord === isWord);
    const key = (node, names, number) =>
      [
        number(node),
        ...Object.keys(names)
          .filter((name) => name[0] === 'n')
          .sort()
          .map((name) => name + '=' + number(names[name])),
      ].join();
    const keys = (matches) => matches.map((match) => key(match, match.names, numberOf));
    const expected = nodes.map((node) =>
      waysToMatch(pattern, node, nodes).map((way) => key(node, way, ({ number }) => number)),
    );

    const every = keys(grep(text, tree, { all: true, headRules }));
    expect(every.sort(), text).toEqual([...new Set(expected.flat())].sort());
    const first = grep(text, tree, { headRules });
    expect(first.map(numberOf), text).toEqual(
      expected.flatMap((ways, i) => (ways.length > 0 ? i : [])),
    );
    expect(every, text).toEqual(expect.arrayContaining(keys(first)));
    matched += Number(first.length > 0);
  });
  fc.assert(property, { seed: 1, numRuns });
  expect(matched).toBeGreaterThan(0.3 * numRuns);
});

test('a match gives the very node, its span, its names and its variables', () => {
  const trees = read(`(X (Y y)) ${SENTENCE}`);
  const [subject, verbPhrase] = trees[1].children;
  const trace = verbPhrase.children[1].children[0].children[0];
  const matches = grep('/-(\\d)$/#1%index < DT : /^\\*-(\\d)$/#1%index=trace', trees.values());
  const names = { trace: { node: trace, isWord: true, span: [5, 6], text: '' } };
  const text = 'the big red cat';
  expect(matches).toEqual([
    {
      index: 1,
      node: subject,
      isWord: false,
      span: [0, 4],
      text,
      names,
      variables: { index: '1' },
    },
  ]);
  expect(matches[0].node).toBe(subject);
});

test.each([
  ['NP', []],
  ['@NP', ['NP-SBJ-1', 'NP-SBJ']],
  ['@-NONE- < /^\\*/', ['-NONE-']],
  ['DT|NN', ['DT', 'NN']],
  ['NN < cat | DT < the', ['DT', 'NN']],
  ['VP < TO | < VB < XX', ['VP']],
  ['VP [< TO | < VB] < XX', []],
  ['S < VP : NN < cat', []],
  ['S > VP : (NN < cat)', ['S']],
  ['(VP < VP) < TO', ['VP']],
  ['VP !(< TO < VP) !(< VB)', ['VP']],
  ['VP<TO|<VB', ['VP', 'VP']],
  ['@NP<...{DT;JJ;JJ;NN}', ['NP-SBJ-1']],
  ['@NP\n\t< 2 JJ\r\n<- 1 NN', ['NP-SBJ-1']],
  ['NN ,+(JJ) DT', ['NN']],
  ['JJ=a $ ~a', ['JJ', 'JJ']],
  ['DT=a $+ !~a', ['DT']],
  ['_ROOT_ <<# tried', ['S']],
])('%j finds %j', (pattern, expected) => expect(found(pattern, SENTENCE)).toEqual(expected));

test('a name takes the nearest node, and with `all` each in turn', () => {
  const adjectives = (options) =>
    grep('NN $-- JJ=it', read(SENTENCE), options).map(({ names }) => names.it.node.word);
  expect(adjectives()).toEqual(['red']);
  expect(adjectives({ all: true })).toEqual(['red', 'big']);
});

test('words are seen without their escapes, and bare words without a tag', () => {
  const text = '(X (-LRB- -LRB-) (CD 1\\/2) + (N book-LRB-s-RRB-))';
  expect(grep('-LRB-', read(text)).map(({ isWord }) => isWord)).toEqual([false]);
  expect(found('__ < /^(\\(|1\\/2|book\\(s\\))$/', text)).toEqual(['-LRB-', 'CD', 'N']);
  expect(found('X <3 +', text)).toEqual(['X']);
});

test.each([
  ['A', ['A-B', 'A=1', 'A|B', 'A#B', 'A^B', 'A~B', 'A_B', 'A[B']],
  ['-A-', ['-A-', '-A--B', '-A-=B']],
  ['-', ['-', '--']],
])('the basic category %s is that of %j', (category, labels) => {
  const all = ['A+B', '-A-B', '-A', ...labels].map((label) => leaf(label, 'x'));
  expect(grep(`@${category}`, all).map(shown)).toEqual(labels);
});

test('names and labels such as __proto__ are ordinary', () => {
  const [match] = grep(
    'constructor=toString < /^(__proto__)$/#1%valueOf',
    read('(constructor __proto__)'),
  );
  expect([Object.keys(match.names), match.variables]).toEqual([
    ['toString'],
    { valueOf: '__proto__' },
  ]);
});

describe('heads', () => {
  const headOf = (rule, options) => {
    const [label, ...tags] = rule.split(' ');
    const tree = phrase(
      label,
      tags.map((tag) => leaf(tag, 'x')),
    );
    return grep('_ROOT_ <# __=head', tree, options)[0].names.head.span[0];
  };

  // What Tregex answers, in the cases where the rules for dependencies differ and beside them.
  test.each([
    ['NP DT NN NN', 2],
    ['NP-SBJ NN NML', 0],
    ['NP NN CC NN', 0],
    ['NP NN , CC NN', 3],
    ['PP PP CC PP', 2],
    ['PRN -LRB- NP -RRB-', 0],
    ['FRAG NP : NP .', 3],
    ['NX JJ NNS', 0],
    ['VP RB AUX VP', 1],
  ])('the head of %s is child %i', (rule, head) => expect(headOf(rule)).toBe(head));

  test("a label with no rule gets one warning, and a user's rules replace the built-in ones", () => {
    const warnings = [];
    expect(headOf('NML NN NN')).toBe(1);
    expect(headOf('IP A B', { onWarning: (message) => warnings.push(message) })).toBe(0);
    expect(warnings).toEqual([expect.stringContaining('no head rule for "IP"')]);
    expect(headOf('IP A B', { headRules: readHeadRules('IP left B') })).toBe(1);
  });
});

describe('large trees', () => {
  const wide = phrase(
    'S',
    Array.from({ length: 50_000 }, (_, i) => leaf('A', `w${i}`)),
  );
  let deep = leaf('A', 'x');
  for (let i = 0; i < 999; i++) deep = phrase('A', [leaf('A', 'x'), deep]);

  test.each([
    ['A $ (A $ (A $ (A $ S)))', wide, 0],
    ['A=a .. (A=b .. (A .. (A .. S)))', wide, 0],
    ['A .+(__) w49999', wide, 49_999],
    ['S << __=a << __=b << __=c << __=d', wide, 1],
    ['A << (A << (A << (A << (A << (A << (A << (A << B)))))))', deep, 0],
    ['x >>- (_ROOT_ <<<1000 x)', deep, 1],
  ])('%s takes steps in proportion to the tree', (pattern, tree, count) => {
    expect(grep(pattern, tree, { maxSteps: 8_000_000 })).toHaveLength(count);
  });

  test.each([
    ['S << __=a << __=b << __=c : (=a . (=b . (=c . =a)))', {}],
    ['S << __=a << __=b << __=c', { all: true }],
  ])('%s is stopped, and the error says on which tree', (pattern, options) => {
    const search = () => grep(pattern, [leaf('A', 'x'), wide], { ...options, maxSteps: 8_000_000 });
    expect(search).toThrow(expect.objectContaining({ code: 'over-budget', place: { index: 1 } }));
  });

  test('a tree that holds itself is refused', () => {
    const loop = phrase('A', []);
    loop.children.push(loop);
    expect(() => grep('A', loop)).toThrow(/nested more than 1000/);
  });

  test('a small tree after a large one shows nothing of it', () => {
    const matches = grep('A !. __ !$ __', [deep, phrase('B', [leaf('A', 'y')])]);
    expect(matches.filter(({ index }) => index === 1).map(({ node }) => toBrackets(node))).toEqual([
      '(A y)',
    ]);
  });
});

test.each([
  [[5, []], /pattern must be a string/],
  [['NP', '(NP x)'], /must be a tree/],
  [['NP', [null]], /must be a tree/],
  [['NP', [], { every: true }], /no option "every"/],
])('the arguments %j are refused', (given, message) =>
  expect(() => grep(...given)).toThrow(message),
);
