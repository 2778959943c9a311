/** What a heuristic gives the searches. */
import type { DependencyCosts } from '../dependency/costs.js';
import type { Heads } from '../head-words.js';
import type { PcfgDerivation } from '../pcfg/pcfg.js';
import type { Deferred } from './estimate.js';
import type { SentenceCosts } from './sentence-costs.js';

/** One sentence's costs, and those of its two projections. */
export interface Projected {
  /** The model's true costs. */
  costs: SentenceCosts;
  /** By rule, in the PCFG projection. The array is never changed. */
  ruleCosts: Float32Array;
  /**
   * Made on demand, since not every search has a use for it. `best` is the PCFG projection's best
   * tree, if that is known by then.
   */
  dependencies(best?: PcfgDerivation): DependencyCosts | undefined;
  /** At a word, the PCFG projection adds it to the model's cost. */
  deferred?: Deferred;
}

export interface LexicalizedHeuristic {
  /** Whether no estimate can be too high. */
  isAdmissible: boolean;
  /** Works out the costs of a sentence with these heads. */
  project(heads: Heads): Projected;
}
