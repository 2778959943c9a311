/** NEGRA export and TIGER-XML, and the rule that makes their crossing branches continuous. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { readTrees } from '../../src/index.js';
import { leaves } from '../../src/tree/tree.js';
import { NEGRA, TIGER, TREES } from './samples.js';
import { fullOnly, sweepSize } from '../sweep.js';

const read = (text, options = {}) => readTrees(text, options).map(toBrackets);

/** A row is "form tag edge parent". */
const negra = (rows) =>
  `#BOS 1\n${rows.map((row) => row.replace(/ (\S+) /, '\t$1\t--\t').replace(' ', '\t')).join('\n')}\n#EOS 1\n`;

function tiger(rows) {
  const nodes = rows.map((row, i) => {
    const [form, label, edge, parent] = row.split(' ');
    return { form, label, edge, parent: `#${parent}`, id: form[0] === '#' ? form : `t${i}` };
  });
  const elements = nodes.map(({ form, label, id }) => {
    if (form !== id) return `<t id="${id}" word="${form}" pos="${label}"/>`;
    const edges = nodes
      .filter(({ parent }) => parent === id)
      .map((child) => `<edge label="${child.edge}" idref="${child.id}"/>`);
    return `<nt id="${id}" cat="${label}">${edges.join('')}</nt>`;
  });
  return `<s><graph>\n${elements.join('\n')}\n</graph></s>`;
}

describe.each([
  ['NEGRA export', negra],
  ['TIGER-XML', tiger],
])('in %s', (_, write) => {
  const within = (rows) => read(write([...rows, '#500 P -- 501', '#501 S -- 0']))[0];

  test.each([
    [
      'its head',
      ['a T -- 500', 'b T -- 500', 'c T -- 501', 'd T HD 500'],
      '(T a) (T b) (T c) (P (T d))',
    ],
    ['its last kernel', ['a T NK 500', 'b T -- 501', 'c T NK 500'], '(T a) (T b) (P (T c))'],
    [
      'most words',
      ['a T -- 500', 'b T -- 501', 'c T -- 500', 'd T -- 500'],
      '(T a) (T b) (P (T c) (T d))',
    ],
    [
      'the first word, in a tie',
      ['a T -- 500', 'b T -- 501', 'c T -- 500'],
      '(P (T a)) (T b) (T c)',
    ],
  ])('a phrase with a gap keeps the run with %s', (_, rows, expected) => {
    expect(within(rows)).toBe(`(ROOT (S ${expected}))`);
  });

  test('unattached punctuation makes no gap, and joins the lowest phrase around it', () => {
    const rows = ['( $( -- 0', 'a T -- 500', ', $, -- 0', 'b T -- 500', '; $. -- 0', 'c T -- 501'];
    expect(within(rows)).toBe('(ROOT ($-LRB- -LRB-) (S (P (T a) ($, ,) (T b)) ($. ;) (T c)))');
  });

  test("edges are function tags, and a category's own hyphen is none", () => {
    const text = write(['a N HD 500', '#500 R-SIMPX -- 0']);
    expect(read(text)).toEqual(['(ROOT (R_SIMPX (N a)))']);
    expect(read(text, { keepFunctionTags: true })).toEqual(['(ROOT (R_SIMPX (N-HD a)))']);
  });

  test('a cycle of phrases is refused', () => {
    const text = write(['a T -- 500', '#500 P -- 501', '#501 Q -- 500']);
    expect(() => read(text)).toThrow(/^input:2: .*cycle/);
  });

  fullOnly()('the limits of depth and size hold exactly', () => {
    const nested = (depth) => [
      'a T -- 500',
      ...Array.from(
        { length: depth - 1 },
        (_, i) => `#${500 + i} P -- ${i < depth - 2 ? 501 + i : 0}`,
      ),
    ];
    expect(read(write(nested(1000)))).toHaveLength(1);
    expect(() => read(write(nested(1001)))).toThrow('more than 1000 levels');
    expect(read(write(Array(20_000).fill('a T -- 0')))).toHaveLength(1);
    expect(() => read(write(Array(20_001).fill('a T -- 0')))).toThrow('limit of 20,000');
  });

  test('any graph keeps its words in order, and its phrases over words of their own', () => {
    const link = fc.tuple(fc.nat(6), fc.constantFrom('--', 'HD', 'NK'));
    const links = fc.array(link, { minLength: 1, maxLength: 9 });
    const law = fc.property(
      links,
      fc.array(link, { minLength: 6, maxLength: 6 }),
      (words, inner) => {
        // Phrase p hangs from a later one, and 6 stands for the root.
        const parents = inner.map(([parent], p) => Math.max(parent, p + 1));
        const number = (p) => (p === 6 ? 0 : 500 + p);
        const [tree] = readTrees(
          write([
            ...words.map(([parent, edge], i) => `${i} T ${edge} ${number(parent)}`),
            ...inner.map(([, edge], p) => `#${number(p)} P${p} ${edge} ${number(parents[p])}`),
          ]),
        );
        const wordsOf = (node) => leaves(node).map(({ word }) => Number(word));
        expect(wordsOf(tree)).toEqual([...words.keys()]);

        const nodes = (node) => [node, ...node.children.flatMap(nodes)];
        const isUnder = (at, p) => at === p || (at < p && isUnder(parents[at], p));
        const isAttached = (i) => words[i][0] !== 6;
        const attached = [...words.keys()].filter(isAttached);
        const owned = inner.map((_, p) => attached.filter((i) => isUnder(words[i][0], p)));
        const isWhole = (own) => attached.join(' ').includes(own.join(' '));
        owned.forEach((own, p) => {
          const found = nodes(tree).filter(({ label }) => label === `P${p}`);
          expect(found).toHaveLength(own.length > 0 ? 1 : 0);
          const covered = found.flatMap(wordsOf).filter(isAttached);
          expect(covered).toEqual(isWhole(own) ? own : covered.filter((i) => own.includes(i)));
        });
      },
    );
    fc.assert(law, { seed: 1, numRuns: sweepSize({ few: 50, all: 300 }) });
  });
});

describe('NEGRA export', () => {
  test.each([
    '%%\tSYM\t--\t--\t500 %% a sign\n5\tCARD\t--\t--\t500\n#500\tNP\t--\t--\t0',
    '%% %% SYM -- -- 500\n5 5 CARD -- -- 500 %% five\n#500 -- NP -- -- 0',
    '%% a note\n%% SYM -- -- 500\n%% x N -- -- 500\n%%y N -- -- 0\n5 CARD -- -- 500\n#500 NP -- -- 0',
  ])('tells the word from a comment in %j', (rows) => {
    expect(read(`#BOS 1 %% one\n${rows}\n#EOS 1`)).toEqual(['(ROOT (NP (SYM %%) (CARD 5)))']);
  });

  test('may have lemmas, spaces between its fields, and words that look like phrases', () => {
    const text = '#BOS 1\n#1 #1 CARD -- NK 500\n#2024 -- NE -- NK 500\n#500 -- NP -- -- 0\n#EOS 1';
    expect(read(text)).toEqual(['(ROOT (NP (CARD #1) (NE #2024)))']);
  });
});

test.each([
  [NEGRA, 'OC\t501', 'OC\t507', /^input:18: the parent #507 is not in this sentence/],
  [NEGRA, 'VMFIN\t--\tHD\t501', 'VMFIN', /^input:14: expected a word/],
  [NEGRA, '#501\t', '#500\t', /^input:19: there are two phrases #500/],
  [NEGRA, '#EOS 2\n', '', /^input:12: .* no #EOS/],
  [NEGRA, '#BOS 2', 'BOS 2', /^input:12: expected #BOS/],
  [TIGER, 'idref="t4"', 'idref="t9"', /^input:17: .*"t9", which is not in this sentence/],
  [TIGER, 'idref="t4"', 'idref="t2"', /^input:19: .*has a parent already/],
  [TIGER, 'word="muss"', '', /^input:12: this <t> has no "word"/],
  [TIGER, 'id="t4"', 'id="t3"', /^input:14: two nodes have the id "t3"/],
  [TIGER, 'word="muss"', 'word="<"', /^input:12:\d+: this is not well-formed XML/],
  [TIGER, 'word="muss"', 'word="&"', /^input:10: .* a bare "&"/],
  [TIGER, '</s>\n<s id="3"', '\n<s id="3"', /^input:10: .* lacks "<\/s>"/],
])('fault %# is placed, and costs only its sentence', (sample, good, bad, message) => {
  const text = sample.replace(good, bad);
  expect(() => read(text)).toThrow(message);
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  expect(read(text, { skipBad: true, onWarning })).toEqual([TREES[0], TREES[2]]);
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test('TIGER-XML that is cut short says so', () => {
  expect(() => read(TIGER.replace('</body></corpus>', ''))).toThrow('ends before "</corpus>"');
});

describe('TIGER-XML with a DTD', () => {
  const using = (declarations) =>
    TIGER.replace('<corpus', `<!DOCTYPE corpus [${declarations}]><corpus`).replace('muss', '&w;');

  test.each([
    '<!ENTITY w "muss">',
    `<!-- <!ENTITY w "x"> --><!ENTITY w 'm&#117;&s;&s;'><!ENTITY s "&#x73;"><!ENTITY w "y">`,
  ])('expands %s', (declarations) => {
    expect(read(using(declarations))).toEqual(TREES);
  });

  const doubling = Array.from({ length: 15 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`);
  test.each([
    ['', 'is not declared'],
    ['<!ENTITY w SYSTEM "words.txt">', 'stands for another file'],
    ['<!ENTITY w "<t/>">', 'holds markup'],
    ['<!ENTITY w "a&w;">', 'refers to itself'],
    [`<!ENTITY e0 "ab">${doubling.join('')}<!ENTITY w "&e15;">`, 'limit of 1,000 characters'],
  ])('names the cause of fault %#, which costs only its sentence', (declarations, cause) => {
    expect(() => read(using(declarations))).toThrow(new RegExp(`^input:12:.*entity.*${cause}`));
    expect(read(using(declarations), { skipBad: true })).toEqual([TREES[0], TREES[2]]);
  });
});

test('TIGER-XML names a subcorpus that stands in another file', () => {
  const warnings = [];
  const text = TIGER.replace('</body>', '<subcorpus name="b" external="file:b.xml"/></body>');
  expect(read(text, { onWarning: (warning) => warnings.push(warning) })).toEqual(TREES);
  expect(warnings).toEqual([expect.stringMatching(/^input:\d+: .*"file:b.xml" is not read/)]);
});
