/** The optimal searches on real grammars and sentences. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadModel, loadParser } from '../../src/index.js';
import { expectClose } from '../expect-close.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const sample = read('../shared/data/treebanks/masc/dev.txt')
  .toString()
  .split('\n')
  .filter((_, i) => i % 20 === 0)
  .map((line) => line.split(' '));
const upTo = (longest) => sample.filter(({ length }) => length > 3 && length <= longest);

describe.each([
  'models/english.espalier',
  '../shared/data/berkeley/masc.gr',
  '../shared/data/berkeley/masc-2-cycles.gr',
])('with %s', async (path) => {
  const model = await loadModel(new Uint8Array(read(path)));
  // A list, even of one tree, comes from the float chart.
  const options = { search: 'exhaustive', objective: 'viterbi' };
  const exhaustive = await loadParser(model, { ...options, kbest: 1 });

  /** Returns the items that it pushed, once its scores have been checked. */
  async function pushedBy(search, sentences) {
    const parser = await loadParser(model, { search });
    const found = sentences.map((words) => parser.parseTokens(words));
    expect(found.length).toBeGreaterThan(5);
    expect(found.filter(({ fallback }) => fallback)).toEqual([]);
    expectClose(
      found.map(({ score }) => score),
      sentences.map((words) => exhaustive.parseTokens(words).score),
      { absolute: 1e-4, relative: 0, what: `scores of ${search}` },
    );
    return found.reduce((sum, { stats }) => sum + stats.pushed, 0);
  }

  test('exact gives the exhaustive scores from a few items', async () => {
    const sentences = upTo(16);
    expect((await pushedBy('exact', sentences)) / sentences.flat().length).toBeLessThan(30);
  });

  test("the integer kernels give the chart's trees and scores when nothing is covered", async () => {
    const parser = await loadParser(model, options);
    for (const words of upTo(9)) {
      const { brackets, score } = exhaustive.parseTokens(words);
      expect(parser.parseTokens(words)).toMatchObject({
        brackets,
        score: expect.closeTo(score, 3),
      });
    }
  });

  test('the agenda searches give them too, and a heuristic saves pushes', async () => {
    const pushed = {};
    for (const search of ['ucs', 'astar', 'hastar', 'bhastar']) {
      pushed[search] = await pushedBy(search, upTo(9));
    }
    const { ucs, ...guided } = pushed;
    for (const [search, count] of Object.entries(guided)) {
      expect(ucs / count, search).toBeGreaterThan(path.includes('2-cycles') ? 1 : 1.5);
    }
  });
});
