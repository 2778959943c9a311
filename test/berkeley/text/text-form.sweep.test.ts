import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { grammarFileToText } from '../../../src/berkeley/text/models.js';
import { fromBerkeleyText, toBerkeleyText } from '../../../src/berkeley.js';
import { EspalierError } from '../../../src/base/errors.js';
import { readTrees, train } from '../../../src/browser.js';
import { loadModel, loadParser, readModelFile } from '../../../src/node/model/model-files.js';
import { scratchFiles } from '../../scratch-files.js';
import { expectSameLines, fixture, fixtureText, JAR, linesOf, render } from '../fixtures.js';
import { sweepCases } from '../../sweep.js';

const PARTS = ['grammar', 'lexicon', 'splits'];
const TEXT = Object.fromEntries(PARTS.map((part) => [part, fixtureText(`1.7.${part}`)]));

test.each(PARTS)('a .gr gives the .%s that the jar writes', async (part) => {
  const text = await grammarFileToText(readFileSync(fixture('1.7.gr')));
  expectSameLines(linesOf(text[part]).sort(), linesOf(TEXT[part]).sort(), 1e-12);
});

test("the jar's text form gives the jar's trees, but for what that form does not hold", () => {
  const { lines } = render(fromBerkeleyText(TEXT), '');
  const changed = lines.filter((line, i) => line !== JAR.get('-gr 1.7.gr')[i]);
  // It lacks the middles of unary chains, and the scores of signatures that training never saw.
  expect(changed).toEqual(['( (VB Wait) )', '( (VB Water) )', expect.stringContaining('quinces')]);
});

test('a model that is written and read again has the same trees and likelihoods', () => {
  const first = fromBerkeleyText(TEXT);
  const [before, after] = [first, fromBerkeleyText(toBerkeleyText(first))].map(
    (model) => render(model, '-sentence_likelihood').lines,
  );
  expectSameLines(after, before);
});

test('a model of our own training parses from its text form', async () => {
  const model = await loadModel(fixture('../version-1.espalier'));
  const sentences = ['the tall gardener stood behind a hedge .', 'she slept .'];
  const written = fromBerkeleyText(toBerkeleyText(model));
  expect(render(written, '', sentences).lines).toEqual(render(model, '', sentences).lines);
});

test('a label that is both a tag and a phrase is told apart by its substates', () => {
  const model = fromBerkeleyText({
    splits: 'NUM\t(0 0 1)\nNUM\t(0 0)\nN\t(0 0)\n',
    lexicon: 'NUM two [0.5]\nNUM hundred [0.5]\nN pears [1.0]\n',
    grammar: 'ROOT_0 -> NUM_1 N_0 1.0\nNUM_1 -> NUM_0 NUM_0 1.0\n',
  });
  expect(render(model, '', ['two hundred pears']).lines).toEqual([
    '( ( (NUM (NUM two) (NUM hundred)) (N pears)) )',
  ]);
});

test('a tag that one word has does not take over the rules of a phrase with its label', () => {
  const rules = ['DT_0 0.4', 'N_0 0.2', 'DT_0 N_0 0.2', 'N_0 N_0 0.1', 'DT_0 DT_0 0.1'];
  const model = fromBerkeleyText({
    splits: 'NP\t0\nNP\t0\nDT\t0\nN\t0\nV\t0\n',
    lexicon: 'NP this [0.5]\nDT this [0.9]\nDT a [0.1]\nN pear [1.0]\nV fell [1.0]\n',
    grammar: `ROOT_0 -> NP_0 V_0 1.0\n${rules.map((rule) => `NP_0 -> ${rule}\n`).join('')}`,
  });
  expect(render(model, '', ['this fell']).lines).toEqual(['( ( (NP (DT this)) (V fell)) )']);
});

test('a byte order mark, CRLF and blank lines change nothing', () => {
  const text = PARTS.map((part) => [part, `\ufeff${TEXT[part].replaceAll('\n', '\r\n\r\n')}`]);
  expect(toBerkeleyText(fromBerkeleyText(Object.fromEntries(text)))).toEqual(
    toBerkeleyText(fromBerkeleyText(TEXT)),
  );
});

describe('a bad line is named', () => {
  test.each([
    ['grammar', 'S_0 NP_0 VP_0 0.5', 'this is not a rule'],
    ['grammar', 'S_0 -> NP VP_0 0.5', '"NP" is not a symbol with its substate'],
    ['grammar', 'S_0 -> XP_0 0.5', 'the symbol "XP" is not in g.splits'],
    ['grammar', 'S_99 -> NP_0 0.5', 'there is no phrase "S" with substate 99'],
    ['grammar', 'S_0 -> NP_0 -0.5', '"-0.5" is no probability'],
    ['lexicon', 'DT an', 'this is not a tag, a word and probabilities'],
    ['lexicon', 'DT an [0.1, 0.1]', 'there is no tag "DT" with 2 substates'],
    ['splits', 'XP (0 (0 0 1)', 'this is not a symbol and its splits'],
    ['splits', `XP ${'(0 '.repeat(10_000)}`, 'a symbol may be split at most 12 times'],
  ])('%s, case %#', (part, line, reason) => {
    expect(() => fromBerkeleyText({ ...TEXT, [part]: `${TEXT[part]}${line}\n` }, 'g')).toThrow(
      `g.${part}:${linesOf(TEXT[part]).length + 1}: ${reason}`,
    );
  });
});

test('a part that is empty or missing is named', () => {
  expect(() => fromBerkeleyText({ ...TEXT, lexicon: '' }, 'g')).toThrow('g.lexicon: it is empty');
  expect(() => fromBerkeleyText({ grammar: '' })).toThrow('{grammar, lexicon, splits}');
});

test('with a random piece cut out, the text either parses or is refused', () => {
  const cut = fc.tuple(fc.constantFrom(...PARTS), fc.noBias(fc.nat(999)), fc.nat(400));
  const outcomes = new Set();
  for (const [part, place, length] of fc.sample(cut, { numRuns: 60, seed: 1 })) {
    const at = Math.floor((TEXT[part].length * place) / 1000);
    const text = { ...TEXT, [part]: TEXT[part].slice(0, at) + TEXT[part].slice(at + length) };
    try {
      expect(render(fromBerkeleyText(text), '', ['Wasps fell .']).lines[0]).toMatch(/^\(.*\)$/);
      outcomes.add('parsed');
    } catch (error) {
      expect(error, `${part} ${at} ${length}`).toBeInstanceOf(EspalierError);
      outcomes.add(error.code);
    }
  }
  expect(outcomes).toEqual(new Set(['parsed', 'damaged-model']));
});

function warningsOf(run) {
  const warnings = [];
  run({ onWarning: (message) => warnings.push(message) });
  return warnings;
}

const firstLines = (text, share) =>
  linesOf(text)
    .slice(0, Math.floor(share * linesOf(text).length))
    .join('\n');

describe('a file that was cut short', () => {
  test.each([
    ['grammar', 0.1],
    ['grammar', 0.5],
    ['grammar', 0.9],
    ['lexicon', 0.5],
    ['lexicon', 0.9],
  ])('is named in one warning: the .%s cut to %d', (part, share) => {
    const text = { ...TEXT, [part]: firstLines(TEXT[part], share) };
    expect(warningsOf((options) => fromBerkeleyText(text, 'g', options))).toEqual([
      expect.stringMatching(`^g.${part}: .* not 1.* cut short`),
    ]);
  });

  test.each([loadModel, loadParser, readModelFile])('is reported by %o', async (load) => {
    const path = scratchFiles({
      'g.grammar': firstLines(TEXT.grammar, 0.5),
      'g.lexicon': TEXT.lexicon,
      'g.splits': TEXT.splits,
    });
    const warnings = [];
    await load(path('g.grammar'), { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('g.grammar: the rules of')]);
  });

  test.each(['1.5.gr', '1.7.gr', 'markov.gr', 'simple-lexicon.gr', '../version-1.espalier'])(
    'is not suspected in the whole text form of %s',
    async (name) => {
      const text = toBerkeleyText(await loadModel(fixture(name)));
      expect(warningsOf((options) => fromBerkeleyText(text, 'g', options))).toEqual([]);
    },
  );
});

describe('labels and words that the text form cannot hold', () => {
  const symbolsOf = ({ splits }) => linesOf(splits).sort();
  const modelOf = (trees) => train(trees, { cycles: 0, guide: 'none' });
  const modelWith = ({ phrase = 'NP', tag = 'N', word = 'a' }) => {
    const leaf = { label: tag, word, children: [] };
    const pair = { label: phrase, children: [leaf, leaf] };
    return modelOf([{ label: 'S', children: [pair, { label: 'V', word: 'b', children: [] }] }]);
  };

  test('a word without a tag is refused', async () => {
    const model = await modelOf(readTrees('(S (N a) + (N b))'));
    expect(() => toBerkeleyText(model)).toThrow('cannot hold an empty label');
  });

  test.each([
    [{ phrase: 'N P' }, 'the label "N P"'],
    [{ tag: 'N\tN' }, 'the label "N\\tN"'],
    [{ tag: 'N^g' }, 'the label "N^g"'],
    [{ tag: 'ROOT' }, 'the tag ROOT'],
  ])('%j is refused', async (odd, message) => {
    const model = await modelWith(odd);
    expect(() => toBerkeleyText(model)).toThrow(message);
  });

  test.each([{ phrase: '@NP' }, { word: 'UNK-a' }])('%j gets a warning', async (odd) => {
    const model = await modelWith(odd);
    expect(warningsOf((options) => toBerkeleyText(model, options))).toEqual([
      expect.stringContaining(`"${Object.values(odd)}" will be read as`),
    ]);
  });

  const ODD_NAMES = ['->', 'A_1', '_', '@', '[x]', '(', '0.5', 'a b', 'a\u00a0b', 'a\vb', 'S', '#'];

  test.each(sweepCases(ODD_NAMES, { few: [1, 7] }))(
    'whatever is written for %j loads again',
    async (odd) => {
      for (const place of ['phrase', 'tag', 'word']) {
        const model = await modelWith({ [place]: odd });
        const write = () => toBerkeleyText(model);
        if (/[ \v]/.test(odd)) expect(write, place).toThrow('white space');
        else
          expect(symbolsOf(toBerkeleyText(fromBerkeleyText(write())))).toEqual(symbolsOf(write()));
      }
    },
  );
});
