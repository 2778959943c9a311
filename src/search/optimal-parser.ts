/**
 * A tree for every sentence from `exact` or an agenda search: the best derivation of the model's
 * first grammar. Past a budget, or with no derivation, it is the coarse-to-fine tree, and marked.
 */
import type { Parse } from '../chart/decode/inference.js';
import { MAX_WORDS } from '../chart/plan.js';
import { SentenceParser } from '../latent/sentence-parser.js';
import { Vocabulary, type Word } from '../chart/words.js';
import { EspalierError } from '../base/errors.js';
import type { LatentModel } from '../grammar/model.js';
import { unbinarize, type Span } from '../tree/binarize.js';
import type { Budget } from './budget.js';
import { ExactSearch } from './exact/exact-search.js';
import { Meter } from './meter.js';
import { agendaParser, type LevelOptions } from './parsing/searches.js';

export const OPTIMAL_SEARCHES = [
  'exact',
  'ucs',
  'astar',
  'hastar',
  'bhastar',
  'agenda-ctf',
] as const;

/** The budget is for each sentence, and `maxSeconds` is 30 unless it is given. */
export interface OptimalOptions extends LevelOptions, Budget {
  search: (typeof OPTIMAL_SEARCHES)[number];
}

interface OptimalSearch {
  search(words: readonly Word[], meter: Meter): BestSpans | null;
}

type BestSpans = { spans: Span[] } & Pick<Parse, 'score' | 'stats'>;

const SECONDS = 30;

/** The searches that each option is for. */
const USERS: Record<keyof LevelOptions, readonly string[]> = {
  levels: ['astar', 'hastar', 'bhastar', 'agenda-ctf'],
  threshold: ['agenda-ctf'],
  projectTags: ['astar', 'hastar', 'bhastar'],
};

function searcherFor(model: LatentModel, options: OptimalOptions): OptimalSearch {
  if (options.search !== 'exact') return agendaParser(model, options.search, options);
  const exact = new ExactSearch(model);
  return {
    search: (words, meter) =>
      exact.search(words, model.backbone.tags, (items, bytes) => meter.check(items, bytes)),
  };
}

/** The bundled model once had six cycles, so programs name its levels up to this one. */
const ONCE_FINEST_LEVEL = 5;

/**
 * The levels to use for those asked for. Only in a model with a distilled guide, as the bundled ones
 * have, its finest level stands in for those that the six-cycle grammar had beyond it.
 */
function levelsFor({ guide, hierarchy }: LatentModel, asked?: readonly number[]) {
  const cycles = hierarchy.length;
  const isDistilled = guide && 'encoder' in guide;
  const isGone = (level: number): boolean =>
    Number.isInteger(level) && level >= cycles && level <= ONCE_FINEST_LEVEL;
  const gone = isDistilled && cycles > 0 ? [...new Set(asked?.filter(isGone))] : [];
  if (gone.length === 0) return { levels: asked, standIn: null };
  const named = `level${gone.length > 1 ? 's' : ''} ${gone.join(', ')}`;
  return {
    levels: asked!.map((level) => (isGone(level) ? cycles - 1 : level)),
    standIn: `this grammar has ${cycles} cycles, so level ${cycles - 1} stands in for ${named}`,
  };
}

export class OptimalParser {
  /** What the user should be told once, if anything. */
  readonly notice: string | null;
  private readonly vocabulary: Vocabulary;
  private readonly searcher: OptimalSearch;
  private readonly budget: Budget;
  private pruning: SentenceParser | undefined;

  constructor(
    private readonly model: LatentModel,
    options: OptimalOptions,
  ) {
    const { search, maxSeconds = SECONDS } = options;
    for (const [name, users] of Object.entries(USERS)) {
      if (options[name as keyof LevelOptions] === undefined || users.includes(search)) continue;
      const reason = `the option "${name}" is for ${users.join(', ')}, not for ${search}`;
      throw new EspalierError('bad-option', reason);
    }
    const { length } = model.grammars;
    const { levels, standIn } = levelsFor(model, options.levels);
    const first = length > 1 && `${search} uses the first of the model's ${length} grammars`;
    this.notice = [first, standIn].filter(Boolean).join('; ') || null;
    this.vocabulary = new Vocabulary(model);
    this.searcher = searcherFor(model, { ...options, levels });
    this.budget = { ...options, maxSeconds };
  }

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. Throws if aborted. */
  parse(texts: readonly string[], tags?: readonly (string | undefined)[]): Parse {
    const words = this.vocabulary.read(texts, tags);
    const meter = new Meter(this.budget);
    // A longer sentence would only spend its budget, and coarse-to-fine marks it as split.
    const found = words.length <= MAX_WORDS ? this.attempt(words, meter) : null;
    if (found && found !== 'budget') {
      const { spans, score, stats = meter.stats } = found;
      return { tree: unbinarize({ words: [...texts], spans }), score, fallback: null, stats };
    }
    this.pruning ??= new SentenceParser(this.model, { objective: 'viterbi' });
    const parse = this.pruning.parse(texts, tags);
    return { ...parse, fallback: found ?? parse.fallback ?? 'widened', stats: meter.stats };
  }

  private attempt(words: readonly Word[], meter: Meter): BestSpans | 'budget' | null {
    try {
      return this.searcher.search(words, meter);
    } catch (error) {
      const code = error instanceof EspalierError && error.code;
      if (code === 'over-budget' || code === 'too-large') return 'budget';
      throw error;
    }
  }
}
