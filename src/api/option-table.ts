/**
 * Every option of a parser, declared once. The library's check, the command's flag and the server's
 * schema all follow from its row. The compiler holds the rows to the types in parser-options.ts.
 */
import {
  ABORT_SIGNAL,
  checkOptions,
  isObject,
  listOf,
  ofType,
  oneOf,
  wholeNumber,
  type Validator,
} from '../base/check-options.js';
import { BUDGET_RULES } from '../search/budget.js';
import { LANGUAGE_TAG } from './model-language.js';
import {
  PARSER_CHOICES,
  type Constraints,
  type CuttingOptions,
  type InferenceOptions,
  type ParserOptions,
  type SearchOptions,
} from './parser-options.js';
import { HEAD_OPTION_RULES } from './trees.js';

export interface OptionSpec extends Validator {
  /** Its flag, whose name is the option's with hyphens. Absent if it has none, or one of another form. */
  flag?: {
    /** The part of `--help` that lists it. */
    group: 'search' | 'trees' | 'reranking' | 'details';
    /** What `--help` calls its value. A switch has none. */
    value?: string;
    /** For a switch that is on by default: the flag is `--no-NAME`. */
    negated?: boolean;
    /** Its line in `--help`. */
    help: string;
  };
  /** Its field in a request to the server. Absent if a request may not set it. */
  request?: {
    /** Its text in the OpenAPI document. */
    description: string;
    /** A lower limit than the library's, since callers share the server. */
    most?: number;
  };
  /** Whether it is a number of trees that are held at once for a sentence. */
  countsTrees?: boolean;
}

export const MOST_SPANS = 1000;
const POSITION = wholeNumber(0, Number.MAX_SAFE_INTEGER);

const SPANS: Validator = {
  expected: `a list of at most ${MOST_SPANS} spans such as {start: 0, end: 2, label: "NP"}`,
  accepts: (spans) => Array.isArray(spans) && spans.length <= MOST_SPANS && spans.every(isSpan),
};

function isSpan(span: unknown): boolean {
  if (!isObject(span)) return false;
  const { start, end, label = '', ...rest } = span;
  const hasPositions = POSITION.accepts(start) && POSITION.accepts(end);
  return hasPositions && typeof label === 'string' && Object.keys(rest).length === 0;
}

export function checkConstraintsForm(constraints: Constraints): void {
  checkOptions(constraints, { require: SPANS, forbid: SPANS, top: ofType('string') });
}

export const INFERENCE_OPTIONS: Record<keyof InferenceOptions, OptionSpec> = {
  objective: {
    ...oneOf(PARSER_CHOICES.objective),
    flag: { group: 'trees', value: 'name', help: 'which tree is best (default: max-rule-product)' },
    request: { description: 'Which tree is best.' },
  },
  loss: ofType('function'),
  candidates: {
    ...wholeNumber(1, 10_000),
    flag: { group: 'reranking', value: 'k', help: 'trees to choose from (default: 10)' },
    request: { description: 'How many trees a reranking objective chooses from.', most: 1000 },
    countsTrees: true,
  },
  riskSamples: {
    ...wholeNumber(1, 100_000),
    flag: { group: 'reranking', value: 'n', help: 'samples to judge them by (default: 500)' },
    request: { description: 'How many samples it judges them by.', most: 10_000 },
    countsTrees: true,
  },
  kbest: {
    ...wholeNumber(1, 10_000),
    flag: { group: 'trees', value: 'k', help: 'list this many distinct trees, best first' },
    request: { description: 'Lists this many distinct trees, best first.', most: 1000 },
    countsTrees: true,
  },
  samples: {
    ...wholeNumber(1, 100_000),
    flag: { group: 'trees', value: 'n', help: 'draw this many trees from the posterior' },
    request: { description: 'Draws this many trees from the posterior.', most: 1000 },
    countsTrees: true,
  },
  seed: {
    ...wholeNumber(0, 2 ** 32 - 1),
    flag: { group: 'trees', value: 'n', help: 'for samples (default: 0)' },
    request: { description: 'The seed of the samples.' },
  },
  confidence: {
    ...ofType('boolean'),
    flag: { group: 'details', help: "each node's posterior, in JSON" },
    request: { description: 'Gives each node its posterior.' },
  },
  probabilities: {
    ...ofType('boolean'),
    flag: { group: 'details', help: "the sentence's and the tree's log probabilities, in JSON" },
    request: { description: 'Gives the probabilities of the sentence and its tree.' },
  },
  substates: {
    ...ofType('boolean'),
    flag: { group: 'details', help: 'write labels with their substates, as in NP-3' },
    request: { description: 'Writes labels with their substates.' },
  },
  heads: {
    ...ofType('boolean'),
    flag: { group: 'details', help: "each word's head, in JSON" },
    request: { description: "Gives each word's head." },
  },
  functionTags: {
    ...ofType('boolean'),
    flag: { group: 'details', help: 'write labels with their function tags, as in NP-SBJ' },
    request: { description: 'Gives each phrase its function tags.' },
  },
  emptyElements: {
    ...ofType('boolean'),
    flag: { group: 'details', help: 'add traces and other empty elements, with their indices' },
    request: { description: 'Adds traces and other empty elements, with their indices.' },
  },
  ud: {
    ...ofType('boolean'),
    flag: { group: 'details', help: 'Universal Dependencies, in JSON or as a picture of arcs' },
    request: { description: 'Gives each word its place in Universal Dependencies.' },
  },
  // Its flags and its schema have a structure of their own, which stands with the command and the server.
  constraints: {
    expected: 'an object with any of require, forbid and top',
    accepts: (value) => isObject(value) && (checkConstraintsForm(value), true),
  },
};

export const SEARCH_OPTIONS: Record<keyof SearchOptions, OptionSpec> = {
  search: {
    ...oneOf(PARSER_CHOICES.search),
    flag: {
      group: 'search',
      value: 'name',
      help: 'by default ctf, or astar for a lexicalized model',
    },
  },
  preset: {
    ...oneOf(PARSER_CHOICES.preset),
    flag: {
      group: 'search',
      value: 'name',
      help: 'speed against accuracy; with no -m, accurate is a larger model (default: balanced)',
    },
  },
  guide: {
    ...ofType('boolean'),
    flag: {
      group: 'search',
      negated: true,
      help: "use the grammar alone, without the model's tagger and span classifier",
    },
  },
  levels: {
    ...listOf('whole numbers', Number.isInteger),
    domain: { type: 'integers' },
    flag: {
      group: 'search',
      value: 'list',
      help: 'agenda searches: the coarse grammars, as in 1,3',
    },
  },
  projectTags: {
    ...ofType('boolean'),
    flag: { group: 'search', help: 'agenda searches: make the tags coarse too, as the papers do' },
  },
  threshold: {
    expected: 'a number from 0',
    accepts: (value) => typeof value === 'number' && value >= 0,
    domain: { type: 'number' },
    flag: { group: 'search', value: 'nats', help: 'agenda-ctf, or a learned heuristic: the beam' },
  },
  heuristic: {
    ...oneOf(PARSER_CHOICES.heuristic),
    flag: { group: 'search', value: 'name', help: 'a lexicalized model: the heuristic of A*' },
  },
  part: {
    ...oneOf(PARSER_CHOICES.part),
    flag: { group: 'search', value: 'name', help: 'a factored model: parse with one part alone' },
  },
  ...BUDGET_RULES,
};

export const CUTTING_OPTIONS: Record<keyof CuttingOptions, OptionSpec> = {
  language: {
    ...LANGUAGE_TAG,
    request: { description: "How `text` is cut, as a BCP 47 tag. The default is the model's own." },
  },
  tokenizer: ofType('function'),
  splitter: ofType('function'),
};

export const PARSER_OPTIONS: Record<keyof ParserOptions, OptionSpec> = {
  ...SEARCH_OPTIONS,
  ...HEAD_OPTION_RULES,
  ...CUTTING_OPTIONS,
  ...INFERENCE_OPTIONS,
};

const NO_FUNCTION: Validator = {
  expected: 'left out, since a function cannot go to a thread',
  accepts: () => false,
};

/** What takes the place of those rows for a parser on another thread. */
export const THREAD_RULES = {
  loss: NO_FUNCTION,
  tokenizer: NO_FUNCTION,
  splitter: NO_FUNCTION,
  signal: ABORT_SIGNAL,
};

/** The longest list of trees that these options ask for. */
export function mostTreesAsked(options: InferenceOptions): number {
  const counts = Object.entries(INFERENCE_OPTIONS)
    .filter(([, { countsTrees }]) => countsTrees)
    .map(([name]) => Number(options[name as keyof InferenceOptions] ?? 0));
  return Math.max(...counts);
}
