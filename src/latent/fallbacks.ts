/**
 * A tree for every sentence: each retry and each fallback, from the outermost to the innermost.
 *
 *   split     too long for one chart, so it is parsed in parts
 *   forced    no tree meets the constraints, so one is put together
 *   joined    the grammar has no tree, so its best phrases stand side by side
 *   widened   pruning lost every tree, so the search runs again with wide beams
 *   coarse    only G0 has a tree
 *
 * A search that finds a tree, but fewer than were asked for, also runs again with wider beams.
 */
import type { CoarseToFine } from '../chart/coarse-to-fine.js';
import { isReranking, type Inference, type Parse } from '../chart/decode/inference.js';
import type { Objective } from '../chart/decode/objectives.js';
import {
  MAX_WORDS,
  type DecodeRequest,
  type DecodeResult,
  type Plan,
  type Task,
} from '../chart/plan.js';
import { exhaustiveSchedule, wideSchedule } from '../chart/schedules.js';
import { isConstrained, type Constraints } from '../chart/sparse/constraints.js';
import { Restrictions } from '../chart/sparse/restrictions.js';
import type { LatentModel, Preset, Schedule } from '../grammar/model.js';
import { force, settleTags, type PartParser } from './force.js';
import { join, parseInParts } from './parts.js';
import { requestFor, type ParseScoring } from './scoring.js';

export interface PruningOptions {
  /** Default: `ctf`. */
  search?: 'ctf' | 'exhaustive';
  /** Default: `balanced`. */
  preset?: Preset;
  /** False parses with the grammar alone, as `viterbi` always does. */
  guide?: boolean;
}

type SentenceWords = Pick<Task, 'texts' | 'words'>;

interface Attempt {
  /** What to run. */
  plan: Plan;
  /** How a parse that it finds is marked. */
  fallback: string | null;
}

/** An unpruned chart of this many words takes about 150 MB for each grammar. */
export const MAX_EXHAUSTIVE_WORDS = 120;
/** The nats that are added to every beam, in turn, while a chart has too few trees. */
const WIDENINGS = [3, 7, 14, 28];

export class Fallbacks {
  private readonly root: number;
  /** The most words that are parsed whole. */
  readonly limit: number;
  /** Those that have been needed. */
  private readonly attempts = new Map<Objective, Attempt[]>();

  /** `override` changes the plan of the first attempt, for experiments. */
  constructor(
    private readonly model: LatentModel,
    private readonly search: CoarseToFine,
    private readonly scoring: ParseScoring,
    private readonly pruning: PruningOptions,
    private readonly override: Partial<Plan>,
  ) {
    this.root = model.backbone.tags;
    this.limit = pruning.search === 'exhaustive' ? MAX_EXHAUSTIVE_WORDS : MAX_WORDS;
  }

  parse(sentence: SentenceWords, inference: Inference, constraints: Constraints): Parse {
    if (isConstrained(constraints)) {
      return (
        this.parseAs(this.root, sentence, inference, constraints) ??
        this.parseForced(sentence, inference, constraints)
      );
    }
    const parsePart = (start: number, end: number): Parse => {
      const part = slice(sentence, start, end);
      return this.parseAs(this.root, part, inference) ?? this.parseJoined(part, inference);
    };
    return parseInParts(sentence.texts, this.limit, parsePart, inference.kbest);
  }

  private parseForced(
    { texts, words }: SentenceWords,
    inference: Inference,
    constraints: Constraints,
  ): Parse {
    const { labels, partial } = this.model.backbone;
    const settled = { texts, words: settleTags(words, labels.slice(0, this.root), constraints) };
    const parsePart: PartParser = ({ start, end, label }, inner) => {
      const part = slice(settled, start, end);
      const goal = labels.findIndex((other, s) => s > this.root && !partial[s] && other === label);
      const asPhrase = goal < 0 ? null : this.parseAs(goal, part, inference, inner);
      return asPhrase ?? this.parse(part, inference, inner);
    };
    return force(texts.length, constraints, parsePart, inference.kbest);
  }

  private parseJoined(sentence: SentenceWords, inference: Inference): Parse {
    // G0 built each piece, so the last attempt cannot fail on it.
    const pieces = this.search
      .pieces(sentence.words)
      .map(({ start, end, symbol }) =>
        this.parseAs(symbol, slice(sentence, start, end), inference)!,
      );
    return join(pieces, 'joined', inference.kbest);
  }

  /** Null if the sentence is too long, or not even G0 has a tree under `goal`. */
  private parseAs(
    goal: number,
    sentence: SentenceWords,
    inference: Inference,
    constraints?: Constraints,
  ): Parse | null {
    const { texts, words } = sentence;
    if (words.length > this.limit) return null;
    const restrictions = isConstrained(constraints)
      ? new Restrictions(this.scoring.steps, words.length, constraints)
      : undefined;
    const task = { texts, words, goal, restrictions };
    const { objective = 'max-rule-product' } = inference;
    const base = isReranking(objective) ? 'max-rule-product' : objective;
    if (!this.attempts.has(base)) {
      this.attempts.set(base, attemptsFor(this.model, this.pruning, base, this.override));
    }
    const request = requestFor(inference);
    for (const { plan, fallback } of this.attempts.get(base)!) {
      const isGuided = plan.first === 'guide';
      if (isGuided && goal !== this.root) continue;
      // Only a search with the full grammar alone gives the sentence's probability.
      request.logTotal =
        !!inference.probabilities && !isGuided && plan.level === this.model.hierarchy.length;
      const result = this.searchWidening(task, plan, request);
      if (!result) continue;
      if (inference.probabilities && !request.logTotal) result.logTotal = this.logTotal(task);
      const calibration = this.model.calibration?.[isGuided ? 'guided' : 'plain'];
      return Object.assign(this.scoring.finish(result, task, inference, calibration), { fallback });
    }
    return null;
  }

  private searchWidening(task: Task, first: Plan, request: DecodeRequest): DecodeResult | null {
    let result: DecodeResult | null = null;
    for (const plan of widenings(first, task.words.length)) {
      result = this.search.search(task, plan, request) ?? result;
      if (!result || result.candidates.length === request.trees) break;
    }
    return result;
  }

  /** The natural log of the sentence's probability. The guide's evidence has no part in that. */
  logTotal(task: Task): number {
    const attempts = attemptsFor(this.model, { ...this.pruning, guide: false }, 'viterbi', {});
    for (const { plan, fallback } of attempts) {
      if (fallback === 'coarse') break;
      const result = this.search.search(task, plan, { trees: 0, logTotal: true });
      if (result) return result.logTotal!;
    }
    return -Infinity;
  }
}

function slice({ texts, words }: SentenceWords, start: number, end: number): SentenceWords {
  return { texts: texts.slice(start, end), words: words.slice(start, end) };
}

export function usesGuide(
  model: LatentModel,
  { guide = true }: PruningOptions,
  objective: Inference['objective'],
): boolean {
  return guide && objective !== 'viterbi' && model.guide !== null;
}

/** The plans that are tried in turn, until one leaves a tree. */
function attemptsFor(
  model: LatentModel,
  pruning: PruningOptions,
  objective: Objective,
  override: Partial<Plan>,
): Attempt[] {
  const { search = 'ctf', preset = 'balanced' } = pruning;
  const isGuided = usesGuide(model, pruning, objective);
  const level = model.hierarchy.length;
  const tuned = (isGuided ? model.pruning.guided! : model.pruning.plain)[preset];
  const grammars = objective === 'viterbi' ? 1 : tuned.grammars;
  const plan = (schedule: Schedule): Plan => ({ level, ...schedule, grammars, objective });
  const normal = search === 'ctf' ? tuned : exhaustiveSchedule(tuned.first, grammars);
  const wide = [wideSchedule(0, level, 1)];
  if (isGuided) {
    const usual = wideSchedule('guide', level, 1);
    // A schedule that stops at a coarse level has no need to load the others.
    const { passes, level: last } = normal;
    wide.unshift(last === undefined ? usual : { ...usual, passes, level: last });
  }
  const xBar = { ...plan(wideSchedule(0, 0, 1)), beam: 1, grammars: 1, level: 0 };
  return [
    { plan: { ...plan(normal), ...override }, fallback: null },
    ...wide.map((schedule) => ({ plan: plan(schedule), fallback: 'widened' })),
    { plan: { ...xBar, objective: 'viterbi' }, fallback: 'coarse' },
  ];
}

/** The plan itself, then ever wider ones, and at last one that prunes nothing. */
function* widenings(plan: Plan, words: number): Iterable<Plan> {
  yield plan;
  if (plan.beam === Infinity) return;
  for (const more of WIDENINGS) {
    const passes = plan.passes.map(({ level, beam }) => ({ level, beam: beam + more }));
    yield { ...plan, beam: plan.beam + more, passes, productBeam: plan.productBeam + more };
  }
  if (words <= MAX_EXHAUSTIVE_WORDS)
    yield { ...plan, ...exhaustiveSchedule(plan.first, plan.grammars) };
}
