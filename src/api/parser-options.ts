/** What a user can ask of a parser, and the checks on it. */
import type { Constraints, SpanConstraint } from '../chart/constraints.js';
import { OBJECTIVES } from '../chart/final-chart.js';
import { RERANKINGS } from '../chart/inference.js';
import { INPUT_FORMATS } from '../text/input-formats.js';
import type { Tree } from '../tree/tree.js';
import { checkOptions, isObject, ofType, oneOf, wholeNumber, type Rule } from './check-options.js';

export type { Constraints, SpanConstraint };

/** What to find for a sentence. Give these to `loadParser`, or to one call. */
export interface InferenceOptions {
  /**
   * Which tree is best. `max-rule-product` (the default) is the most accurate, and `viterbi` finds
   * the best derivation. The `rerank` ones choose among the best trees of `max-rule-product`.
   */
  objective?: (typeof OBJECTIVES)[number] | (typeof RERANKINGS)[number];
  /** Reranks the objective's best trees by their mean loss against samples from the posterior. */
  loss?: (candidate: Tree, truth: Tree) => number;
  /** How many trees a reranking chooses from. The default is 10, or `kbest` if that is more. */
  candidates?: number;
  /** How many samples a reranking judges them by. The default is 500. */
  riskSamples?: number;
  /** Lists this many distinct trees, or as many as the grammar has. */
  kbest?: number;
  /** Draws this many trees from the posterior. */
  samples?: number;
  /** One seed and one sentence always give the same samples. The default is 0. */
  seed?: number;
  /** Gives each node of `tree` its posterior. */
  confidence?: boolean;
  /** Gives the probabilities of the sentence and of its tree. */
  probabilities?: boolean;
  /** Writes labels with their substates, as in `NP-3`. */
  substates?: boolean;
  constraints?: Constraints;
}

export interface ParserOptions extends InferenceOptions {
  /** `ctf` (the default) prunes from coarse to fine; `exhaustive` does not prune. */
  search?: (typeof PARSER_CHOICES.search)[number];
  /** How hard to prune. The default is `balanced`. */
  preset?: 'fast' | 'balanced' | 'accurate';
  /** `false` parses with the grammar alone, without the model's tagger and span classifier. */
  guide?: boolean;
}

export interface TextOptions extends InferenceOptions {
  /** `text` (the default) finds the sentences. `trees` scores a given tree a line. */
  input?: (typeof PARSER_CHOICES.input)[number];
}

/** @internal */
export type InputKind = NonNullable<TextOptions['input']>;

export const PARSER_CHOICES = {
  input: [...INPUT_FORMATS, 'trees'],
  search: ['ctf', 'exhaustive'],
  objective: [...OBJECTIVES, ...RERANKINGS],
  preset: ['fast', 'balanced', 'accurate'],
} as const;

const MOST_SPANS = 1000;
const POSITION = wholeNumber(0, Number.MAX_SAFE_INTEGER);

const SPANS: Rule = {
  expected: `a list of at most ${MOST_SPANS} spans such as {start: 0, end: 2, label: "NP"}`,
  accepts: (spans) => Array.isArray(spans) && spans.length <= MOST_SPANS && spans.every(isSpan),
};

function isSpan(span: unknown): boolean {
  if (!isObject(span)) return false;
  const { start, end, label = '', ...rest } = span;
  const hasPositions = POSITION.accepts(start) && POSITION.accepts(end);
  return hasPositions && typeof label === 'string' && Object.keys(rest).length === 0;
}

/** @internal */
export function checkConstraintsForm(constraints: Constraints): void {
  checkOptions(constraints, { require: SPANS, forbid: SPANS, top: ofType('string') });
}

/** @internal */
export const INFERENCE_RULES: Record<keyof InferenceOptions, Rule> = {
  objective: oneOf(PARSER_CHOICES.objective),
  loss: ofType('function'),
  candidates: wholeNumber(1, 10_000),
  riskSamples: wholeNumber(1, 100_000),
  kbest: wholeNumber(1, 10_000),
  samples: wholeNumber(1, 100_000),
  seed: wholeNumber(0, 2 ** 32 - 1),
  confidence: ofType('boolean'),
  probabilities: ofType('boolean'),
  substates: ofType('boolean'),
  constraints: {
    expected: 'an object with any of require, forbid and top',
    accepts: (value) => isObject(value) && (checkConstraintsForm(value), true),
  },
};

/** @internal */
export const PARSER_RULES: Record<keyof ParserOptions, Rule> = {
  search: oneOf(PARSER_CHOICES.search),
  preset: oneOf(PARSER_CHOICES.preset),
  guide: ofType('boolean'),
  ...INFERENCE_RULES,
};
