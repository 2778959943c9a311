/** Random trees made ready for EM, with random counts that sum to the trees' own. */
import { blockStarts } from '../../../src/grammar/blocks.js';
import { makeBatches } from '../../../src/train/em/batches.js';
import { encodeCorpus } from '../../../src/train/corpus.js';
import { LEXICON_SETTINGS, buildEntries } from '../../../src/train/em/entries.js';
import { buildMixtures } from '../../../src/train/em/mixtures.js';
import { randomFrom } from '../../../src/base/random.js';
import { range, sum } from '../../oracles/dense-algebra.js';
import { randomCounts, randomSubstates } from '../../oracles/random-grammar.js';
import { randomTrees } from '../../oracles/random-trees.js';

/** Each word speaks only for itself. */
export const UNSMOOTHED_LEXICON = {
  ...LEXICON_SETTINGS,
  substateTrust: LEXICON_SETTINGS.substateTrust.map(() => 0),
  smoothing: 0,
};

/** Views of the counts of each rule, then of each entry. */
export function byEvent({ backbone, entries }, { rules, words }) {
  const starts = blockStarts(backbone, rules);
  let next = 0;
  return [
    ...range(backbone.parents.length).map((r) => rules.values.subarray(starts[r], starts[r + 1])),
    ...entries.map(({ tag }) => words.subarray(next, (next += rules.substates[tag]))),
  ];
}

export function randomEmCorpus({ seed, trees, most }, lexicon = UNSMOOTHED_LEXICON) {
  const random = randomFrom(seed);
  const corpus = encodeCorpus(randomTrees(trees, seed));
  const { backbone } = corpus;
  const entries = buildEntries(corpus, lexicon);
  const mixtures = buildMixtures(entries, 0);
  const emCorpus = { ...entries, ...makeBatches(corpus, entries, random), backbone, mixtures };
  const substates = randomSubstates(random, backbone, most);
  const size = sum(entries.entries.map(({ tag }) => substates[tag]));
  const counts = {
    rules: randomCounts(random, backbone, substates),
    words: Float32Array.from(range(size), () => 0.1 + random()),
  };
  byEvent(emCorpus, counts).forEach((values, event) => {
    const factor = emCorpus.frequencies[event] / sum(values);
    values.set(values.map((value) => value * factor));
  });
  return { corpus, emCorpus, counts };
}
