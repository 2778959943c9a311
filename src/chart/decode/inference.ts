/** What can be asked of a sentence's chart, and what comes back. */
import type { Loss } from '../../eval/min-risk.js';
import type { ScoredTree } from './annotate.js';
import type { Constraints } from '../sparse/constraints.js';
import type { Objective } from './objectives.js';

/** The first four use samples. The last takes the likeliest tree, summed over its derivations. */
export const RERANKINGS = [
  'rerank-precision',
  'rerank-recall',
  'rerank-f1',
  'rerank-exact',
  'rerank-likelihood',
] as const;

export type Reranking = (typeof RERANKINGS)[number];

export interface Inference {
  /** What the best tree maximises. */
  objective?: Objective | Reranking;
  /** Reranks the objective's best trees by their mean loss against samples. */
  loss?: Loss;
  /** How many trees a reranking chooses from. */
  candidates?: number;
  /** How many samples judge them. */
  riskSamples?: number;
  /** How many of the best trees to return. */
  kbest?: number;
  /** How many trees to draw from the posterior. */
  samples?: number;
  /** For the samples. */
  seed?: number;
  /** Whether each node gets its confidence. */
  confidence?: boolean;
  /** Whether the trees and the sentence get their probabilities. */
  probabilities?: boolean;
  /** Whether each node gets its substate. */
  substates?: boolean;
  /** What the tree must and must not have. */
  constraints?: Constraints;
}

export interface Candidate {
  tree: ScoredTree;
  /** docs/guides/alternatives.md says what each objective's is. */
  score: number;
  /** The tree on one line, if that was needed on the way. It has no substates. */
  brackets?: string;
  /** With `probabilities`: the natural log of its probability under the first grammar alone. */
  logProbability?: number;
}

export interface Parse extends Candidate {
  /** Null unless the search had to fall back. src/latent/fallbacks.ts lists the kinds. */
  fallback: string | null;
  /** The first is the parse itself. */
  kbest?: Candidate[];
  /** Trees drawn from the posterior. */
  samples?: ScoredTree[];
  /** With `probabilities`: the natural log of the sum over all the sentence's trees. */
  sentenceLogProbability?: number;
  /** The work of an agenda search. */
  stats?: { pushed: number; popped: number };
  /** From a lexicalized model: the position of each word's head, from 1, or 0 for the root. */
  heads?: number[];
}

export function isReranking(objective: Inference['objective']): objective is Reranking {
  return RERANKINGS.includes(objective as Reranking);
}
