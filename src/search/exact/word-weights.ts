/**
 * P(word | tag, substate) for every tag at once. `SubstateScores` gives the same for one tag, which
 * suits a pruned search; here one sweep over each feature's rows takes the place of a look-up for each.
 */
import { offsetsOf } from '../../grammar/backbone.js';
import { identityMap } from '../../grammar/blocks.js';
import { CODEBOOK } from '../../grammar/codes.js';
import { rowWeight, type Lexicon } from '../../grammar/lexicon.js';
import type { Grammar, LatentModel } from '../../grammar/model.js';
import { SubstateScores } from '../../grammar/substate-scores.js';
import type { WordForm } from '../../grammar/word-scores.js';

/** Fills `weights`, which has a place for each substate of each tag. */
export type WordWeigher = (form: WordForm, weights: Float64Array) => void;

function byFeatures(lexicon: Lexicon, grammar: Grammar, offsets: Uint32Array): WordWeigher {
  const { rowStarts, rowTags, rowCounts, substateTrust, smoothing } = lexicon;
  const { starts, codes } = grammar.rows;
  const tags = offsets.length - 1;
  /** By substate, 1 / P(substate | tag), or 0 if it is never expected. */
  const scales = new Float64Array(offsets[tags]);
  for (let tag = 0; tag < tags; tag++) {
    const counts = grammar.expected.subarray(offsets[tag], offsets[tag + 1]);
    const total = counts.reduce((sum, count) => sum + count, 0);
    counts.forEach((count, x) => (scales[offsets[tag] + x] = count > 0 ? total / count : 0));
  }
  /** By tag, the weight that its links have not yet taken. */
  const left = new Float64Array(tags);
  return ({ chain, likelihoods }, weights) => {
    weights.fill(0);
    left.fill(1 - smoothing);
    for (let link = 0; link < chain.length; link++) {
      if (chain[link] < 0) continue;
      for (let row = rowStarts[chain[link]]; row < rowStarts[chain[link] + 1]; row++) {
        const tag = rowTags[row];
        const weight = rowWeight(left[tag], rowCounts[row], substateTrust[link]);
        left[tag] -= weight;
        for (let i = starts[row], end = starts[row + 1], first = offsets[tag]; i < end; i++) {
          weights[first + (codes[i] >> 8)] += weight * CODEBOOK[codes[i] & 255];
        }
      }
    }
    for (let tag = 0; tag < tags; tag++) {
      const first = offsets[tag];
      const end = offsets[tag + 1];
      for (let x = first; x < end; x++) {
        weights[x] = likelihoods[tag] * (end - first > 1 ? smoothing + weights[x] * scales[x] : 1);
      }
    }
  };
}

export function wordWeigher({ backbone, lexicon, grammars: [grammar] }: LatentModel): WordWeigher {
  const offsets = offsetsOf(grammar.rules.substates.subarray(0, backbone.tags));
  if (!('scores' in lexicon)) return byFeatures(lexicon, grammar, offsets);
  const scores = new SubstateScores(lexicon, grammar);
  const identity = identityMap(grammar.rules.substates);
  return ({ chain, likelihoods }, weights) => {
    for (let tag = 0; tag < backbone.tags; tag++) {
      const ratios = scores.score(chain, tag, identity);
      for (let x = offsets[tag]; x < offsets[tag + 1]; x++) {
        weights[x] = likelihoods[tag] * ratios[x - offsets[tag]];
      }
    }
  };
}
