/**
 * Phrases and heads from one search, and a tree for every sentence. A sentence too long for one
 * chart is cut up; where the search has no tree or runs out of its budget, the PCFG's is taken.
 */
import type { Parse } from '../chart/decode/inference.js';
import { parseInParts } from '../latent/parts.js';
import { EspalierError } from '../base/errors.js';
import { Clock, stopError, type Budget } from '../search/budget.js';
import { HeadFinder } from '../tree/heads.js';
import { DependencyParser } from './dependency/parser.js';
import { headsOf } from './head-words.js';
import { headRulesOf, type LexicalizedModel } from './model.js';
import { MAX_WORDS } from './pcfg/chart.js';
import { PcfgParser } from './pcfg/parser.js';
import { toTree } from './pcfg/pcfg.js';
import { PcfgWords, type PcfgWord } from './pcfg/words.js';
import { LexicalizedSolver } from './solver.js';
import { planSearch, type SearchOptions } from './strategy.js';

export const PARTS = ['both', 'pcfg', 'dependencies'] as const;

export interface LexicalizedParserOptions extends Budget, SearchOptions {
  /** Which of a factored model's parts to parse with. Default: `both`. */
  part?: (typeof PARTS)[number];
}

/** The dependency pass has a table over pairs of heads, which takes 64 MB at this many. */
const MOST_HEADS = 2000;

type GivenTags = readonly (string | undefined)[];

export class LexicalizedParser {
  private readonly words: PcfgWords;
  private readonly solver?: LexicalizedSolver;
  private readonly dependencies?: DependencyParser;
  private readonly budget: Budget;
  private phrases?: PcfgParser;

  constructor(
    private readonly model: LexicalizedModel,
    options: LexicalizedParserOptions = {},
  ) {
    const { part = 'both', maxItems, maxSeconds, maxMegabytes, signal } = options;
    this.budget = { maxItems, maxSeconds, maxMegabytes, signal };
    this.words = new PcfgWords(model.pcfg);
    if (part === 'both') {
      const plan = planSearch(model, options);
      this.budget.maxItems ??= plan.maxItems;
      this.solver = new LexicalizedSolver(model.pcfg, plan.heuristic, plan.strategy);
    } else if ((options.heuristic ?? options.threshold) !== undefined) {
      throw new EspalierError(
        'bad-option',
        'a part that parses alone has no heuristic or threshold',
      );
    } else if (model.type === 'joint') {
      throw new EspalierError('bad-option', 'a joint model has no parts that parse alone');
    } else if (part === 'dependencies') {
      this.dependencies = new DependencyParser(model.dependencies, model.pcfg.tagLabels);
    }
  }

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. */
  parse(texts: readonly string[], tags?: GivenTags): Parse {
    const words = this.words.read(texts, tags);
    const clock = new Clock(this.budget);
    const parts: Parse[] = [];
    const whole = parseInParts(texts, wordLimit(words), (start, end) => {
      const [ownTexts, ownTags] = [texts.slice(start, end), tags?.slice(start, end)];
      parts.push(this.parseWhole(ownTexts, words.slice(start, end), ownTags, clock));
      return parts.at(-1)!;
    });
    return parts.length === 1 ? whole : { ...whole, ...joinedDetails(parts) };
  }

  private parseWhole(
    texts: string[],
    words: PcfgWord[],
    tags: GivenTags | undefined,
    clock: Clock,
  ): Parse {
    const { pcfg } = this.model;
    if (this.dependencies) return this.dependencies.parse(texts, headsOf(words, pcfg.tagOf));
    if (!this.solver) return this.parsePhrases(texts, tags);
    const heads = headsOf(words, pcfg.tagOf);
    const { found, stopped, stats } = this.solver.solve(heads, { ...this.budget, clock });
    if (stopped === 'aborted') throw stopError(stopped);
    const fallback = stopped && 'budget';
    if (found)
      return { ...toTree(pcfg, texts, found.derivation), score: -found.cost, fallback, stats };
    const parse = this.parsePhrases(texts, tags);
    return { ...parse, fallback: parse.fallback ?? fallback ?? 'widened', stats };
  }

  private parsePhrases(texts: string[], tags: GivenTags | undefined): Parse {
    const { model } = this;
    const parse = (this.phrases ??= new PcfgParser(model.pcfg, this.words)).parse(texts, tags);
    const heads = parse.heads ?? new HeadFinder(headRulesOf(model)).dependencies(parse.tree);
    return { ...parse, heads };
  }
}

/** The longest part that is sure to fit one chart, if the sentence does not. */
function wordLimit(words: readonly PcfgWord[]): number {
  const counts = words.map((word) => word.tags.length);
  if (words.length <= MAX_WORDS && counts.reduce((a, b) => a + b) <= MOST_HEADS) return MAX_WORDS;
  return Math.min(MAX_WORDS, Math.floor(MOST_HEADS / counts.reduce((a, b) => Math.max(a, b))));
}

/** The head of each later part depends on that of the first. */
function joinedDetails(parts: readonly Parse[]): Pick<Parse, 'heads' | 'stats'> {
  const heads: number[] = [];
  const root = parts[0].heads!.indexOf(0) + 1;
  for (const part of parts) {
    const offset = heads.length;
    heads.push(...part.heads!.map((head) => (head > 0 ? head + offset : offset && root)));
  }
  if (!parts[0].stats) return { heads };
  const sum = (count: 'pushed' | 'popped'): number =>
    parts.reduce((total, part) => total + part.stats![count], 0);
  return { heads, stats: { pushed: sum('pushed'), popped: sum('popped') } };
}
