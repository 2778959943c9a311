/** What a coarse-to-fine search is given, and what it returns. */
import type { Schedule } from '../grammar/model.js';
import type { Posteriors, ScoredTree } from './decode/annotate.js';
import type { Objective } from './decode/objectives.js';
import type { SampleRequest } from './decode/sampling.js';
import type { BestTrees } from './decode/trees.js';
import type { Trace } from './sparse/prune.js';
import type { Restrictions } from './sparse/restrictions.js';
import type { Word } from './words.js';

/** The most words that one chart holds. */
export const MAX_WORDS = 250;

/** A schedule with what it is run for. An infinite beam prunes nothing. */
export interface Plan extends Schedule {
  /** What the best tree maximises. */
  objective: Objective;
  /** The level to decode with. */
  level: number;
}

/** What to parse. */
export interface Task {
  /** The words as the trees are to have them. */
  texts: readonly string[];
  /** The words as the model reads them. */
  words: readonly Word[];
  /** The symbol that must cover them all. */
  goal: number;
  /** Absent if there are no constraints. */
  restrictions?: Restrictions;
  /** Is filled with each item's scores in each pass, for tuning the beams. */
  trace?: Trace;
}

/** What to read from the chart, which is gone once the search returns. */
export interface DecodeRequest {
  /** How many of the best trees. It may be 0. */
  trees: number;
  /** Absent if none are wanted. */
  samples?: SampleRequest;
  /** The posteriors of the spans of so many of the best trees, or of all spans. */
  posteriors?: number | 'all';
  /** Whether the sum over all derivations is wanted. */
  logTotal?: boolean;
}

/** Each optional field is there if the request asks for it. */
export interface DecodeResult extends BestTrees {
  /** Trees drawn from the posterior. */
  samples?: ScoredTree[];
  /** Of the spans that were asked for. */
  posteriors?: Posteriors;
  /** The natural log of the sum over the first grammar's derivations that survive. */
  logTotal?: number;
}
