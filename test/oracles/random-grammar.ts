/** Seeded split grammars, and sentences whose items have weights, as the chart kernels take them. */
import { buildBackbone, type Backbone, type Rule } from '../../src/grammar/backbone.js';
import { buildBlocks, type Blocks } from '../../src/grammar/blocks.js';
import type { Random } from '../../src/base/random.js';
import { range } from './dense-algebra.js';
import type { Sentence } from './split-grammar.js';

/**
 * Unary rules form loops and cycles, and some differ only in their chains. The root and the first
 * phrase have rules enough for a sentence of any length.
 */
export function randomBackbone(random: Random, tags: number, phrases: number, density: number) {
  const labels = [
    ...range(tags).map((t) => `T${t}`),
    'ROOT',
    ...range(phrases).map((p) => `P${p}`),
  ];
  const children = range(labels.length).filter((symbol) => symbol !== tags);
  const rules: Rule[] = [];
  for (let parent = tags; parent < labels.length; parent++) {
    for (const right of children) {
      const isNeeded = parent <= tags + 1 && (right === 0 || right === tags + 1);
      for (const left of [-1, ...children]) {
        const isKept = random() < density || (isNeeded && (left < 0 || left === tags + 1));
        if (isKept) rules.push({ parent, left, right, chain: [] });
      }
      if (random() < density / 2) rules.push({ parent, left: -1, right, chain: ['C'] });
    }
  }
  return buildBackbone({ labels, tags, partial: new Uint8Array(labels.length) }, rules).backbone;
}

/** From 1 to `most` for each symbol, and 1 for the root. */
export function randomSubstates(random: Random, { labels, tags }: Backbone, most: number) {
  return Uint16Array.from(labels, (_, s) => (s === tags ? 1 : 1 + Math.floor(random() * most)));
}

/** Whole quads and single values are missing, but never those of the children's first substates. */
export function randomCounts(random: Random, backbone: Backbone, substates: Uint16Array): Blocks {
  return buildBlocks(backbone, substates, 0, ({ rule, values, parents, rights }) => {
    const lefts = backbone.lefts[rule] < 0 ? 1 : substates[backbone.lefts[rule]];
    let hasQuad = true;
    for (let left = 0; left < lefts; left++) {
      for (let right = 0; right < substates[backbone.rights[rule]]; right++) {
        const isFirst = left + right === 0;
        if (right % 4 === 0) hasQuad = isFirst || random() < 0.6;
        for (let parent = 0; hasQuad && parent < parents; parent++) {
          if (!isFirst && random() < 0.2) continue;
          values[(left * rights + right) * parents + parent] = Math.exp(-4 * random());
        }
      }
    }
  });
}

/** Some layers are forbidden, but none that the first tag, the root and the first phrase need. */
export function randomWeights(
  random: Random,
  { labels, tags }: Backbone,
  words: number,
): Sentence['weight'] {
  const draw = (i: number, j: number, symbol: number, isUnary: boolean): number => {
    const isPossible = symbol < tags ? !isUnary && j - i === 1 : isUnary || j - i > 1;
    const isNeeded = [0, tags, tags + 1].includes(symbol);
    return isPossible && (isNeeded || random() < 0.8) ? Math.fround(0.2 + 2 * random()) : 0;
  };
  const table = range(words).map((i) =>
    range(words + 1).map((j) => labels.map((_, s) => [draw(i, j, s, false), draw(i, j, s, true)])),
  );
  return (i, j, symbol, layer) => table[i][j][symbol][layer];
}

export function randomEmissions(random: Random, substates: Uint16Array, words: number, scale = 1) {
  return range(words).map(() =>
    [...substates].map((count) => range(count).map(() => scale * Math.exp(-3 * random()))),
  );
}
