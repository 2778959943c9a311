import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomRegex } from '../../bench/parts/query/random-patterns.js';
import { Cursor } from '../../src/query/cursor.js';
import { Regex } from '../../src/query/regex/regex.js';
import { Steps } from '../../src/query/steps.js';
import { randomFrom } from '../../src/base/random.js';
import { sweepSize } from '../sweep.js';

const find = (source, text, steps) => new Regex(new Cursor(source)).find(text, new Steps(steps));

test("random expressions match the texts that JavaScript's engine matches", () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aabeNP-.1'), maxLength: 6 }), {
    minLength: 5,
  });
  const property = fc.property(fc.nat(), texts, (seed, list) => {
    const source = randomRegex(randomFrom(seed));
    const [ours, theirs] = [new Regex(new Cursor(source)), new RegExp(source, 'u')];
    const answers = list.map((text) => ours.find(text, new Steps()) !== null);
    expect(answers, source).toEqual(list.map((text) => theirs.test(text)));
  });
  fc.assert(property, { seed: 3, numRuns: sweepSize({ few: 300, all: 2000 }) });
});

test.each([
  ['^(.*)-(\\d+)$', 'NP-SBJ-12', ['NP-SBJ-12', 'NP-SBJ', '12']],
  ['(.+?)-', 'NP-SBJ-1', ['NP-', 'NP']],
  ['(a|ab)(c|bcd)?', 'abcd', ['abcd', 'a', 'bcd']],
  ['(x)?(?:(a)|b)+', 'ab', ['ab', undefined, 'a']],
  ['(?=(a+))a', 'baa', ['a', 'aa']],
  ['(?<w>.)\\k<w>\\11', 'aaa1', ['aaa1', 'a']],
  ['(?i)(a)\\1', 'aA', ['aA', 'a']],
  ['a(?i)b|c', 'C', ['C']],
  ['(?i:a)b', 'AB', null],
  ['(?i)é', 'É', null],
  ['(?iu)é', 'É', ['É']],
  ['\\w', 'é', null],
  ['(?U)\\w', 'é', ['é']],
  ['a++a', 'aaa', null],
  ['(?>a|ab)c', 'abc', null],
  ['[a-z&&[^aeiou]]+', 'east', ['st']],
  ['[]\\d-]+', 'a]1-', [']1-']],
  ['\\Q*T*\\E+', '*T**', ['*T**']],
  ['(?x) a b # c', 'ab', ['ab']],
  ['\\p{IsHan}\\p{Punct}\\pL\\P{Alpha}', '猫$éé', ['猫$éé']],
  ['^.\\x{1F600}\\ud83d\\ude00\\0101\\t$', '😀😀😀A\t', ['😀😀😀A\t']],
  ['(a*)*b', 'b', ['b', '']],
  ['\\2(a)', 'a', null],
])('/%s/ on %j gives %j', (source, text, groups) => expect(find(source, text)).toEqual(groups));

test.each(['(a+)+$', '^(a|a?)*$', '(.*){12}x', 'a*a*a*a*a*b'])(
  '/%s/ takes steps in proportion to the text',
  (source) => expect(find(source, 'a'.repeat(2000) + '!', 5000 * 2000)).toBeNull(),
);

test.each(['^(a*)*\\1b', '(?=(?=(?=.*b|).*b|).*b)'])('/%s/ is stopped', (source) => {
  expect(() => find(source, 'a'.repeat(2000), 1_000_000)).toThrow(/more than 1000000 steps/);
});
