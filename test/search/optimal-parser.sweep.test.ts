/** The searches through the library, with small trained models. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadParser, readTrees, train } from '../../src/browser.js';
import { toyTreebank } from '../toy-treebank.js';
import { fullOnly } from '../sweep.js';

const OPTIMAL = ['exact', 'ucs', 'astar', 'hastar', 'bhastar'];
const SEARCHES = [...OPTIMAL, 'agenda-ctf'];
const TEXT = 'the old gardener stood near a wall .\nshe liked every quince .\nthey slept .';
const [LONGEST] = TEXT.split('\n');

const trees = readTrees(toyTreebank(80));
const MODELS = {
  'an unsplit grammar': await train(trees, { cycles: 0, guide: 'none' }),
  'a grammar': await train(trees, { cycles: 2, guide: 'none' }),
  'a product': await train(trees, { cycles: 1, product: 2, guide: 'none' }),
};

async function parse(options, text = TEXT, model = MODELS['a grammar']) {
  const parser = await loadParser(model, { maxMegabytes: 16, ...options });
  return parser.parse(text, { input: text.includes('/') ? 'tagged' : 'tokens' });
}
/** A list, even of one tree, comes from the chart, which shares no kernel with these searches. */
const chartParse = (search, text?, model?) =>
  parse({ search, objective: 'viterbi', kbest: 1, maxMegabytes: undefined }, text, model);
const coded = (code, message = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(message) });

describe.each(SEARCHES)('%s', (search) => {
  test.each(Object.entries(MODELS))('gives the exhaustive scores with %s', async (name, model) => {
    const warnings = [];
    const found = await parse({ search, onWarning: (text) => warnings.push(text) }, TEXT, model);
    const best = await chartParse('exhaustive', TEXT, model);
    expect(found).toMatchObject(
      best.map(({ brackets, score }) => ({ brackets, score: expect.closeTo(score, 4) })),
    );
    for (const { fallback, stats, tokens } of found) {
      expect(fallback).toBeNull();
      expect(stats.popped).toBeGreaterThanOrEqual(2 * tokens.length - 1);
      expect(stats.pushed).toBeGreaterThanOrEqual(stats.popped);
    }
    const notice = `${search} uses the first of the model's 2 grammars`;
    expect(warnings).toEqual(name === 'a product' ? [notice] : []);
  });

  test.each([{ maxItems: 5 }, { maxMegabytes: 0.001 }, { maxSeconds: 1e-9 }])(
    'gives the coarse-to-fine tree, marked, past %o',
    async (budget) => {
      const [{ brackets, score }] = await chartParse('ctf', LONGEST);
      expect(await parse({ search, ...budget }, LONGEST)).toMatchObject([
        { brackets, score, fallback: 'budget' },
      ]);
    },
  );

  fullOnly()('gives each sentence a budget of its own', async () => {
    let maxItems = 1;
    while ((await parse({ search, maxItems }, LONGEST))[0].fallback) maxItems *= 4;
    const found = await parse({ search, maxItems }, `${LONGEST}\n`.repeat(5));
    expect(found.map(({ fallback }) => fallback)).toEqual(Array(5).fill(null));
  });

  test('throws when it is aborted within a sentence, and parses the next', async () => {
    let reads = 0;
    const signal = {
      get aborted() {
        return ++reads === 3;
      },
    };
    const parser = await loadParser(MODELS['a grammar'], { search, signal, maxMegabytes: 16 });
    reads = 1;
    expect(() => parser.parseTokens(LONGEST.split(' '))).toThrow(coded('aborted'));
    expect(parser.parseTokens(LONGEST.split(' ')).fallback).toBeNull();
  });

  test('keeps given tags, also those that no rule allows', async () => {
    const found = await parse({ search }, 'the wall/JJ pear fell .\nthe/DT the/DT');
    expect(found.map(({ tokens, fallback }) => [tokens[1].tag, fallback])).toEqual([
      ['JJ', null],
      ['DT', 'joined'],
    ]);
  });
});

test('a sentence of over 250 words is split, whatever else is asked', async () => {
  const text = Array(32).fill(LONGEST).join(' ');
  const [{ tokens, fallback }] = await parse({ search: 'ucs', substates: true }, text);
  expect([tokens.length, fallback]).toEqual([256, 'split']);
});

test('stats count the auxiliary grammars, with the exhaustive passes of astar', async () => {
  const popped = async (options) => (await parse(options, LONGEST))[0].stats.popped;
  const lazy = await popped({ search: 'hastar', levels: [1] });
  expect(await popped({ search: 'astar', levels: [1] })).toBeGreaterThan(lazy);
  expect(await popped({ search: 'hastar', levels: [-1, 0, 1] })).toBeGreaterThan(lazy);
});

test.each([
  [{ search: 'astar', levels: [0, 1] }, 'astar takes one level'],
  [{ search: 'hastar', levels: [2] }, 'the levels from -1 to 1, not 2'],
  [{ search: 'agenda-ctf', levels: [-1] }, 'the levels from 0 to 1, not -1'],
  [{ search: 'exact', levels: [0] }, '"levels" is for astar'],
  [{ search: 'astar', threshold: 3 }, '"threshold" is for agenda-ctf'],
  [{ search: 'agenda-ctf', threshold: -1 }, 'a number from 0'],
  [{ search: 'ucs', objective: 'variational' }, 'its objective is viterbi'],
  [{ search: 'exact', kbest: 2 }, '"kbest" does not apply'],
  [{ search: 'exact', maxMegabytes: 5000 }, 'at most 4000'],
  [{ search: 'ctf' }, '"maxMegabytes" does not apply'],
])('%j is refused', async (options, reason) => {
  await expect(parse(options)).rejects.toThrow(coded('bad-option', reason));
});

test('in a distilled model, the finest level stands in for those up to 5', async () => {
  const bytes = readFileSync(new URL('../fixtures/version-3/lstm.espalier', import.meta.url));
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const withLevels = (levels) =>
    parse({ search: 'hastar', levels, onWarning }, 'they slept .', bytes);
  const parses = await withLevels([0, 4, 5]);
  const [, finest] = /cycles, so level (\d) stands in for levels 4, 5$/.exec(warnings.join())!;
  expect(parses).toEqual(await withLevels([0, Number(finest)]));
  await expect(withLevels([6])).rejects.toEqual(coded('bad-option', 'not 6'));
});
