/** A lexicalized model: plain data, stored as it is. docs/papers/lexicalized.md describes it. */
import type { HeadRules, HeadSearch } from '../tree/head-rules.js';
import type { DependencyModel } from './dependency/model.js';
import type { JointModel } from './joint/model.js';
import type { LearnedHeuristic } from './learned/heuristic.js';
import type { Pcfg } from './pcfg/pcfg.js';

/** A model file has numbers for booleans. */
type StoredHeadRules = Omit<HeadRules, 'searches'> & {
  searches: (Omit<HeadSearch, 'any'> & { any: number })[];
};

export function storeHeadRules(rules: HeadRules): StoredHeadRules {
  return { ...rules, searches: rules.searches.map((one) => ({ ...one, any: Number(one.any) })) };
}

export function headRulesOf({ headRules: rules }: LexicalizedModel): HeadRules {
  return { ...rules, searches: rules.searches.map((one) => ({ ...one, any: one.any > 0 })) };
}

interface Common {
  /** Only a latent PCFG has `cycles`. */
  training: { trees: number; words: number; seed: number; cycles?: number };
  /** Who made its data. */
  credits: string[];
  /** The terms of its use, if they were given. */
  licence: string | null;
  /** Those that it was trained with. */
  headRules: StoredHeadRules;
  /** The phrase-structure part. */
  pcfg: Pcfg;
}

export interface FactoredModel extends Common {
  type: 'factored';
  /** The part that is multiplied with the PCFG. */
  dependencies: DependencyModel;
  /** Null unless one was learned. */
  heuristic: LearnedHeuristic | null;
}

/** Its PCFG gives the rules, the tags that a word may take, and the fallback. */
export interface NonFactoredModel extends Common {
  type: 'joint';
  /** Its three factors. */
  joint: JointModel;
  /** Always learned, since the admissible ones are loose. */
  heuristic: LearnedHeuristic;
}

export type LexicalizedModel = FactoredModel | NonFactoredModel;

/** What a file of either type must hold. */
export const LEXICALIZED_PARTS = ['training', 'headRules', 'pcfg'] as const;
