/** Which parser serves a model and a search, and which options each of the three kinds takes. */
import type { Inference, Parse } from '../chart/decode/inference.js';
import { SentenceParser } from '../latent/sentence-parser.js';
import { EspalierError } from '../base/errors.js';
import type { LatentModel } from '../grammar/model.js';
import type { LexicalizedModel } from '../lexicalized/model.js';
import { LexicalizedParser } from '../lexicalized/parser.js';
import { ExhaustiveParser } from '../search/exhaustive-parser.js';
import { OptimalParser } from '../search/optimal-parser.js';
import { Model } from './model.js';
import type { ParserOptions } from './parser-options.js';

type Tags = readonly (string | undefined)[];
type OptionName = keyof ParserOptions;

export interface Searcher {
  /** The model's tags. */
  tags: readonly string[];
  /** Throws if an option is given that this search has no use for. */
  check: (options: ParserOptions) => void;
  /** Parses one sentence. A word's tag, if given, must be kept. */
  parse: (texts: readonly string[], tags: Tags, inference: Inference) => Parse;
  /** Says which sentences come next, which is only ever a saving of time. */
  readAhead?: (sentences: readonly (readonly string[])[], inference: Inference) => void;
  /** What scores a given tree. */
  chart: () => SentenceParser;
}

const BUDGETS: OptionName[] = ['maxItems', 'maxSeconds', 'maxMegabytes'];
const LEVELS: OptionName[] = ['levels', 'projectTags'];
const PARTS: OptionName[] = ['heuristic', 'part'];
const MEASURES: OptionName[] = ['substates', 'probabilities'];
const ALTERNATIVES: OptionName[] = ['loss', 'kbest', 'samples', 'confidence', 'constraints'];

function refuse(options: ParserOptions, names: OptionName[], user: string): void {
  const name = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (name) throw new EspalierError('bad-option', `the option "${name}" does not apply to ${user}`);
}

function insistOnViterbi({ objective = 'viterbi' }: ParserOptions, user: string): void {
  if (objective === 'viterbi') return;
  const reason = `${user} finds the best derivation, so its objective is viterbi, not ${objective}`;
  throw new EspalierError('bad-option', reason);
}

export function searcherFor(model: Model, options: ParserOptions): Searcher {
  const contents = Model.contents(model);
  if (contents.type) return lexicalizedSearcher(contents, options);
  return latentSearcher(contents, options);
}

function latentSearcher(model: LatentModel, options: ParserOptions): Searcher {
  const { search = 'ctf' } = options;
  const user = `the search ${search}`;
  const tags = model.backbone.labels.slice(0, model.backbone.tags);
  refuse(options, PARTS, 'a latent model');
  if (search === 'ctf' || search === 'exhaustive') {
    refuse(options, [...BUDGETS, ...LEVELS, 'threshold'], user);
    const chart = new SentenceParser(model, { ...options, search });
    const parser = search === 'ctf' ? chart : new ExhaustiveParser(model, chart);
    const [parse, readAhead] = [parser.parse.bind(parser), chart.readAhead.bind(chart)];
    return { tags, check: () => undefined, parse, readAhead, chart: () => chart };
  }
  const check = (given: ParserOptions): void => {
    refuse(given, [...ALTERNATIVES, 'preset'], `${user}; ctf and exhaustive have it`);
    insistOnViterbi(given, user);
  };
  check(options);
  const parser = new OptimalParser(model, { ...options, search });
  if (parser.notice) options.onWarning?.(parser.notice);
  let scorer: SentenceParser | undefined;
  const chart = (): SentenceParser => (scorer ??= new SentenceParser(model, { guide: false }));
  const parse: Searcher['parse'] = (texts, given, { substates, probabilities }) => {
    const found = parser.parse(texts, given);
    if (!(substates || probabilities) || found.fallback === 'split') return found;
    return { ...chart().describe(found.tree, substates), ...found };
  };
  return { tags, check, parse, chart };
}

const LEXICALIZED_EQUIVALENTS = {
  ctf: { search: 'agenda-ctf' },
  exact: { search: 'exhaustive', heuristic: 'admissible' },
  exhaustive: { search: 'exhaustive', heuristic: 'admissible' },
} as const;

function lexicalizedSearcher(model: LexicalizedModel, options: ParserOptions): Searcher {
  const { search = 'astar' } = options;
  const user = `a ${model.type} model`;
  const check = (given: ParserOptions): void => {
    refuse(given, [...ALTERNATIVES, ...MEASURES, ...LEVELS, 'preset'], user);
    insistOnViterbi(given, user);
  };
  check(options);
  if (search === 'bhastar') {
    throw new EspalierError('bad-option', `the search bhastar needs a latent model, not ${user}`);
  }
  const own =
    search === 'ctf' || search === 'exact' || search === 'exhaustive'
      ? LEXICALIZED_EQUIVALENTS[search]
      : { search };
  if ('heuristic' in own) refuse(options, ['heuristic'], `the search ${search}`);
  const parser = new LexicalizedParser(model, { ...options, ...own });
  const chart = (): never => {
    throw new EspalierError('bad-option', `a given tree is scored by a latent model, not ${user}`);
  };
  return {
    tags: model.pcfg.tagLabels,
    check,
    parse: (texts, tags) => parser.parse(texts, tags),
    chart,
  };
}
