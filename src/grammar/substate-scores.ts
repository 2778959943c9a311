/** One grammar's side of the lexicon: how a word's probability differs between a tag's substates. */
import { offsetsOf } from './backbone.js';
import type { SubstateMap } from './blocks.js';
import { CODEBOOK } from './codes.js';
import { mixRows, type Lexicon } from './lexicon.js';
import { ListedScores, type ListedLexicon } from './listed-lexicon.js';
import type { LexicalGrammar } from './word-scores.js';

interface Mixer {
  /** By substate, in proportion to P(substate | tag). */
  weights: ArrayLike<number>;
  /** Adds P(substate | tag, word), less the smoothing, at the substates that `map` projects onto. */
  mix(chain: readonly number[], tag: number, map: SubstateMap, mixed: Float64Array): void;
}

function featureMixer(
  lexicon: Lexicon,
  { rows, expected }: LexicalGrammar,
  offsets: Uint32Array,
): Mixer {
  return {
    weights: expected,
    mix(chain, tag, map, mixed) {
      const first = offsets[tag];
      mixRows(lexicon, chain, tag, 0, (row, weight) => {
        for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
          mixed[map[first + (rows.codes[i] >> 8)]] += weight * CODEBOOK[rows.codes[i] & 255];
        }
      });
    },
  };
}

export class SubstateScores {
  private readonly offsets: Uint32Array;
  private readonly mixer: Mixer;
  private readonly smoothing: number;
  private readonly mixed = new Float64Array(256);
  private readonly prior = new Float64Array(256);
  private readonly ratios = new Float64Array(256);

  constructor(lexicon: Lexicon | ListedLexicon, grammar: LexicalGrammar) {
    this.offsets = offsetsOf(grammar.rules.substates);
    [this.mixer, this.smoothing] =
      'scores' in lexicon
        ? [new ListedScores(lexicon, grammar), 0]
        : [featureMixer(lexicon, grammar, this.offsets), lexicon.smoothing];
  }

  /**
   * P(word | tag, substate) / P(word | tag) for the substates that `map` projects the grammar's
   * onto. The result is overwritten by the next call.
   */
  score(chain: readonly number[], tag: number, map: SubstateMap): Float64Array {
    const { mixed, prior, ratios } = this;
    const { weights } = this.mixer;
    const first = this.offsets[tag];
    const count = this.offsets[tag + 1] - first;
    const coarse = map[first + count - 1] + 1;
    if (coarse === 1) return ratios.fill(1, 0, 1);
    for (let x = 0; x < coarse; x++) mixed[x] = prior[x] = 0;
    this.mixer.mix(chain, tag, map, mixed);
    let total = 0;
    for (let x = first; x < first + count; x++) {
      prior[map[x]] += weights[x];
      total += weights[x];
    }
    for (let x = 0; x < coarse; x++) {
      ratios[x] = this.smoothing + (prior[x] > 0 ? (mixed[x] * total) / prior[x] : 0);
    }
    return ratios;
  }
}
