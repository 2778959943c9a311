import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomPattern, randomRegex } from '../../bench/parts/query/random-patterns.js';
import { grep } from '../../src/api/grep.js';
import { readTrees } from '../../src/api/trees.js';
import { EspalierError } from '../../src/base/errors.js';
import { randomFrom } from '../../src/base/random.js';
import { sweepSize } from '../sweep.js';

const TREES = readTrees('(S (NP-1 (DT the) (NN cat)) (VP (VBD sat)) (. .))', { raw: true });

function faultOf(pattern) {
  try {
    grep(pattern, TREES, { maxSteps: 1_000_000 });
  } catch (error) {
    return error;
  }
}

// ‸ marks the fault.
test.each([
  ['‸', 'expected a node, but the pattern ends'],
  ['NP < ‸', 'expected a node'],
  ['NP ‸VP', 'expected a relation'],
  ['NP < PP & ‸', 'expected a relation'],
  ['NP < ‸(PP < IN', 'this "(" is never closed'],
  ['NP [< PP ‸)', 'expected "]"'],
  ['NP < PP‸)', 'closes nothing'],
  ['NP < PRP$ ‸< NN', 'write /^PRP\\$$/'],
  ['CD < ‸5', 'write /^5$/'],
  ['NP < ‸,', 'write /^,$/'],
  ['NP=‸2', '/^NP=2$/'],
  ['NP‸|/VP/', 'joins plain labels'],
  ['NP <‸0 DT', 'count from 1'],
  ['NP !‸?< DT', 'one "!" or one "?"'],
  ['VP <+ ‸VP', "the chain's label"],
  ['VP <+(VP ‸< VB) VBN', 'expected ")"'],
  ['NP <... ‸DT', 'the children'],
  ['NP < =‸a', 'no node before this is named "a"'],
  ['NP < DT=a | < ~‸a', 'no node before this is named "a"'],
  ['NP=a < DT=‸a', 'already names a node'],
  ['NP !< (PP < IN=‸a)', 'cannot have a name'],
  ['/(N)/‸#2%a', 'no group 2'],
  ['!/(N)/‸#1%a', 'that must match'],
  ['NP < ‸/^N', 'no closing "/"'],
  ['/^‸(N/', 'never closed'],
  ['/‸[N/', 'never closed'],
  ['/‸*T*/', 'write \\*'],
  ['/N‸{2,1}/', 'backwards'],
  ['/[‸z-a]/', 'a range'],
  ['/‸\\y/', 'no meaning'],
  ['/‸\\p{InGreek}/', 'no class'],
  ['/‸((a{100}){100}){100}/', 'at most 200000 parts'],
  ['/‸(){99999999999999999999}/', 'at most 200000 parts'],
])('%s is refused with "%s"', (marked, reason) => {
  const index = marked.indexOf('‸');
  const pattern = marked.replace('‸', '');
  const error = faultOf(pattern);
  expect(error).toMatchObject({ code: 'bad-pattern', place: { index } });
  expect(error.reason).toContain(reason);
  expect(error.message.split('\n').slice(1)).toEqual([`  ${pattern}`, `  ${' '.repeat(index)}^`]);
});

test('the caret allows for wide characters, other lines and long patterns', () => {
  const picture = (pattern) => faultOf(pattern).message.split('\n').slice(1);
  expect(picture('猫 e\u0301')).toEqual(['  猫 e\u0301', '     ^']);
  expect(picture('S\n< e\u0301 X\n< NP')).toEqual(['  < e\u0301 X', '      ^']);
  const [line, caret] = picture(`${'a'.repeat(500)} X${'b'.repeat(500)}`);
  expect([line.length < 120, line[caret.indexOf('^')]]).toEqual([true, 'X']);
});

test.each([
  ['nested at most 100', (n) => '('.repeat(n) + 'S' + ')'.repeat(n), 100],
  ['nested at most 100', (n) => `/${'(?='.repeat(n)}S${')'.repeat(n)}/`, 100],
  ['nested at most 100', (n) => `/${'['.repeat(n)}S${']'.repeat(n)}/`, 100],
  ['nested at most 100', (n) => `S=a${' !$ (__'.repeat(n)} == =a${')'.repeat(n)}`, 100],
  ['at most 500 nodes', (n) => Array.from({ length: n }, (_, i) => `S=n${i}`).join(' == '), 500],
  ['at most 100000 characters', (n) => 'S|'.repeat(n / 2 - 1).padEnd(n, 'S'), 100_000],
])('a pattern is taken up to its limit: %s', (reason, make, limit) => {
  expect(faultOf(make(limit))).toBeUndefined();
  expect(faultOf(make(limit + 1)).reason).toContain(reason);
  expect(faultOf(make(20 * limit)).code).toBe('bad-pattern');
});

test('random and mutated patterns give matches or a located error', () => {
  const vocabulary = { labels: ['NP', 'S', 'cat'], expressions: ['^(.)', '-(\\d)'] };
  const sound = fc.oneof(
    fc.nat().map((seed) => randomPattern(randomFrom(seed), vocabulary).text),
    fc.nat().map((seed) => `/${randomRegex(randomFrom(seed), { java: true })}/`),
  );
  const piece = fc.oneof(
    fc.constantFrom(...'()[]{}<>$.,:;=~!?@#%&|/\\^*+-_ 019QEkpux\n', '\ud800', '(?', '\\u', '\\p{'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { minLength: 1, maxLength: 4 });
  const mutated = fc.tuple(sound, edits).map(([text, list]) =>
    list.reduce((old, [place, cut, added]) => {
      const at = place % (old.length + 1);
      return old.slice(0, at) + added + old.slice(at + cut);
    }, text),
  );
  const random = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
  const patterns = fc.oneof(
    mutated,
    mutated,
    random,
    random.map((text) => `/${text}/`),
  );
  const property = fc.property(patterns, (pattern) => {
    const error = faultOf(pattern);
    if (!error || error.code === 'over-budget') return;
    expect(error).toBeInstanceOf(EspalierError);
    expect(error.code).toBe('bad-pattern');
    expect(error.place.index).toBeLessThanOrEqual(pattern.length);
    expect(error.message).toMatch(/^[^\n]+\n[^\n]*\n +\^$/);
  });
  fc.assert(property, { seed: 2, numRuns: sweepSize({ few: 600, all: 6000 }) });
});
