/** The plans that are tried in turn on a sentence, until one leaves a tree. */
import type { Model, Preset, Schedule } from '../grammar/model.js';
import type { Objective, Plan } from '../chart/coarse-to-fine.js';
import { exhaustiveSchedule, wideSchedule } from '../chart/schedules.js';

export interface Pruning {
  search?: 'ctf' | 'exhaustive';
  preset?: Preset;
  /** False parses with the grammar alone, as `viterbi` always does. */
  guide?: boolean;
}

export interface Attempt {
  plan: Plan;
  fallback: string | null;
}

/** An unpruned chart of this many words takes about 150 MB for each grammar. */
export const MAX_EXHAUSTIVE_WORDS = 120;
/** The nats that are added to every beam, in turn, while a chart has too few trees. */
const WIDENINGS = [3, 7, 14, 28];

/** `override` changes the plan of the first attempt. */
export function attemptsFor(
  model: Model,
  { search = 'ctf', preset = 'balanced', guide = true }: Pruning,
  objective: Objective,
  override: Partial<Plan>,
): Attempt[] {
  const isGuided = guide && objective !== 'viterbi' && model.guide !== null;
  const level = model.hierarchy.length;
  const tuned = (isGuided ? model.pruning.guided! : model.pruning.plain)[preset];
  const grammars = objective === 'viterbi' ? 1 : tuned.grammars;
  const plan = (schedule: Schedule): Plan => ({ ...schedule, grammars, objective, level });
  const normal = search === 'ctf' ? tuned : exhaustiveSchedule(tuned.first, grammars);
  const firsts = isGuided ? (['guide', 0] as const) : ([0] as const);
  const xBar = { ...plan(wideSchedule(0, 0, 1)), beam: 1, grammars: 1, level: 0 };
  return [
    { plan: { ...plan(normal), ...override }, fallback: null },
    ...firsts.map((first) => ({ plan: plan(wideSchedule(first, level, 1)), fallback: 'widened' })),
    { plan: { ...xBar, objective: 'viterbi' }, fallback: 'coarse' },
  ];
}

/** The plan itself, then ever wider ones, and at last one that prunes nothing. */
export function* widenings(plan: Plan, words: number): Iterable<Plan> {
  yield plan;
  if (plan.beam === Infinity) return;
  for (const more of WIDENINGS) {
    const passes = plan.passes.map(({ level, beam }) => ({ level, beam: beam + more }));
    yield { ...plan, beam: plan.beam + more, passes, productBeam: plan.productBeam + more };
  }
  if (words <= MAX_EXHAUSTIVE_WORDS)
    yield { ...plan, ...exhaustiveSchedule(plan.first, plan.grammars) };
}
