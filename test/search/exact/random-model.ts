/** Seeded models with only what the exact search reads, and words for them. */
import type { Word } from '../../../src/chart/words.js';
import { offsetsOf } from '../../../src/grammar/backbone.js';
import { identityMap } from '../../../src/grammar/blocks.js';
import type { LatentModel } from '../../../src/grammar/model.js';
import { SubstateScores } from '../../../src/grammar/substate-scores.js';
import { BoundingGrammar, type Looseness } from '../../../src/search/exact/bounding-grammar.js';
import { ColumnGrammar } from '../../../src/search/exact/columns.js';
import { BoundRows } from '../../../src/search/exact/rows.js';
import { link } from '../../../src/wasm/generated/exact.js';
import { Heap } from '../../../src/wasm/heap.js';
import type { Random } from '../../../src/base/random.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomBackbone, randomCounts, randomSubstates } from '../../oracles/random-grammar.js';

const [TAGS, PHRASES, FEATURES] = [3, 3, 4];

/** `weigh` changes each weight above zero. Some substates are never expected, yet can be used. */
export function randomModel(random: Random, weigh = (weight: number) => weight): LatentModel {
  const backbone = randomBackbone(random, TAGS, PHRASES, 0.05 + 0.25 * random());
  const substates = randomSubstates(random, backbone, 5);
  const counts = randomCounts(random, backbone, substates);
  const rules = { ...counts, values: counts.values.map((value) => value && weigh(value)) };
  const expected = new Float32Array(offsetsOf(substates).at(-1)!).map(() =>
    random() < 0.1 ? 0 : Math.exp(-5 * random()),
  );
  const rowTags = Uint16Array.from(range(FEATURES * TAGS), (row) => row % TAGS);
  const codes = [...rowTags].map((tag) =>
    range(substates[tag]).map((x) => (x << 8) | (200 + Math.floor(random() * 56))),
  );
  const lexicon = {
    ...{
      rowStarts: offsetsOf(Array(FEATURES).fill(TAGS)),
      rowTags,
      rowCounts: Uint32Array.from(rowTags),
    },
    ...{ substateTrust: [0], smoothing: 0.1 },
  };
  const rows = {
    starts: offsetsOf(codes.map((row) => row.length)),
    codes: Uint16Array.from(codes.flat()),
  };
  return { backbone, lexicon, grammars: [{ rules, expected, rows }] } as unknown as LatentModel;
}

/** Some tags are impossible, and some are given. */
export function randomWords(random: Random, count: number, weigh = (weight: number) => weight) {
  const below = (limit: number): number => Math.floor(random() * limit);
  return range(count).map((): Word => {
    const likelihoods = new Float32Array(TAGS).map(() =>
      random() < 0.2 ? 0 : weigh(Math.exp(-4 * random())),
    );
    const form = { chain: [below(FEATURES)], likelihoods, guide: null };
    return { form, tag: random() < 0.2 ? below(TAGS) : -1 };
  });
}

/** By word, tag and substate. */
export function emissionsOf(
  { lexicon, grammars: [grammar] }: LatentModel,
  words: Word[],
): number[][][] {
  const scores = new SubstateScores(lexicon, grammar);
  const identity = identityMap(grammar.rules.substates);
  return words.map(({ form, tag: given }) =>
    range(TAGS).map((tag) => {
      const likelihood = given < 0 || tag === given ? form.likelihoods[tag] : 0;
      return [...scores.score(form.chain, tag, identity)].map((ratio) => ratio * likelihood);
    }),
  );
}

/** A model's bounding grammar, with what it is made of. */
export function boundingParts({ backbone, grammars: [first] }: LatentModel, looseness: Looseness) {
  const heap = new Heap();
  const kernels = link(heap.memory);
  const grammar = new ColumnGrammar(heap, kernels, backbone, first.rules);
  const rows = new BoundRows(grammar);
  const bounding = new BoundingGrammar(heap, kernels, grammar, rows, first.expected, looseness);
  return { heap, kernels, grammar, rows, bounding };
}
