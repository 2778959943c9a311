/**
 * A tree for every sentence. When pruning loses all parses, the search is widened; when the grammar
 * has none, the best pieces are joined; and a sentence too long for one chart is cut up first.
 */
import type { Model, Preset, Schedule } from '../grammar/model.js';
import { unbinarize } from '../tree/binarize.js';
import { ROOT, phrase, type Tree } from '../tree/tree.js';
import { CoarseToFine, MAX_WORDS, type Objective, type Plan } from './coarse-to-fine.js';
import { exhaustiveSchedule, wideSchedule } from './schedules.js';
import { Vocabulary, type Word } from './words.js';

export interface SearchOptions {
  search?: 'ctf' | 'exhaustive';
  objective?: Objective;
  preset?: Preset;
  /** False parses with the grammar alone, as `viterbi` always does. */
  guide?: boolean;
}

export interface Parse {
  tree: Tree;
  /**
   * For `viterbi`, the natural log of the derivation's probability. Otherwise the sum of the logs
   * of the rules' posteriors, averaged over the grammars.
   */
  score: number;
  fallback: string | null;
  /** The work of an agenda search. */
  stats?: { pushed: number; popped: number };
  /** From a lexicalized model: the position of each word's head, from 1, or 0 for the root. */
  heads?: number[];
}

/** An unpruned chart of this many words takes about 150 MB for each grammar. */
export const MAX_EXHAUSTIVE_WORDS = 120;
/** A sentence over the limit is cut into parts of between half of this and this many words. */
const PART_WORDS = 60;

/** After the last punctuation in the second half of a part, or else at its end. */
function partEnd(texts: readonly string[], start: number): number {
  const end = start + PART_WORDS;
  if (end >= texts.length) return texts.length;
  for (const mark of [/^[.!?;:。！？；]+$/u, /^\p{P}+$/u]) {
    for (let cut = end; cut > start + PART_WORDS / 2; cut--)
      if (mark.test(texts[cut - 1])) return cut;
  }
  return end;
}

function join(parts: readonly Parse[], fallback: string): Parse {
  const children = parts.flatMap(({ tree }) =>
    tree.label === ROOT && tree.children.length > 0 ? tree.children : [tree],
  );
  const score = parts.reduce((sum, part) => sum + part.score, 0);
  return { tree: phrase(ROOT, children), score, fallback };
}

export class SentenceParser {
  private readonly vocabulary: Vocabulary;
  private readonly search: CoarseToFine;
  private readonly root: number;
  private readonly limit: number;
  /** Tried in turn. */
  private readonly attempts: { plan: Plan; fallback: string | null }[];

  /** `override` changes the plan of the first attempt, for experiments. */
  constructor(model: Model, options: SearchOptions = {}, override: Partial<Plan> = {}) {
    const { search = 'ctf', objective = 'max-rule-product', preset = 'balanced' } = options;
    const guide = objective === 'viterbi' || options.guide === false ? null : model.guide;
    const level = model.hierarchy.length;
    const tuned = (guide ? model.pruning.guided! : model.pruning.plain)[preset];
    const grammars = objective === 'viterbi' ? 1 : tuned.grammars;
    const plan = (schedule: Schedule): Plan => ({ ...schedule, grammars, objective, level });
    const normal = search === 'ctf' ? tuned : exhaustiveSchedule(tuned.first, grammars);
    const firsts = guide ? (['guide', 0] as const) : ([0] as const);
    const xBar = { ...plan(wideSchedule(0, 0, 1)), beam: 1, grammars: 1, level: 0 };
    this.attempts = [
      { plan: { ...plan(normal), ...override }, fallback: null },
      ...firsts.map((first) => ({
        plan: plan(wideSchedule(first, level, 1)),
        fallback: 'widened',
      })),
      { plan: { ...xBar, objective: 'viterbi' }, fallback: 'coarse' },
    ];
    this.vocabulary = new Vocabulary(model, guide);
    this.search = new CoarseToFine(model, guide);
    this.root = model.backbone.tags;
    this.limit = search === 'ctf' ? MAX_WORDS : MAX_EXHAUSTIVE_WORDS;
  }

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. */
  parse(texts: readonly string[], tags?: readonly (string | undefined)[]): Parse {
    const words = this.vocabulary.read(texts, tags);
    if (texts.length <= this.limit) return this.parseWhole(texts, words);
    const parts: Parse[] = [];
    for (let start = 0, end; start < texts.length; start = end) {
      end = partEnd(texts, start);
      parts.push(this.parseWhole(texts.slice(start, end), words.slice(start, end)));
    }
    return join(parts, 'split');
  }

  private parseWhole(texts: readonly string[], words: readonly Word[]): Parse {
    const whole = this.parseAs(this.root, texts, words);
    if (whole) return whole;
    // G0 built each piece, so the last attempt cannot fail on it.
    const pieces = this.search
      .pieces(words)
      .map(({ start, end, symbol }) =>
        this.parseAs(symbol, texts.slice(start, end), words.slice(start, end))!,
      );
    return join(pieces, 'joined');
  }

  private parseAs(goal: number, texts: readonly string[], words: readonly Word[]): Parse | null {
    for (const { plan, fallback } of this.attempts) {
      if (plan.first === 'guide' && goal !== this.root) continue;
      const found = this.search.search(words, goal, plan);
      if (!found) continue;
      return {
        tree: unbinarize({ words: [...texts], spans: found.spans }),
        score: found.score,
        fallback,
      };
    }
    return null;
  }
}
