/**
 * Tunes the beams on held-out sentences. They are parsed once with wide beams, noting how near each
 * item of the resulting trees came to being pruned at each stage; a preset's beams are then those
 * that would lose a given share of these items. Petrov and Klein 2007, section 3.3, keep them all.
 * Nothing is timed, so the beams are the same on every machine.
 */
import { CoarseToFine } from '../chart/coarse-to-fine.js';
import { MAX_WORDS } from '../chart/plan.js';
import type { Trace } from '../chart/sparse/prune.js';
import { wideSchedule } from '../chart/schedules.js';
import { Vocabulary } from '../chart/words.js';
import type { LatentModel, Preset, Schedule } from '../grammar/model.js';
import { forPreset } from '../guide/presets.js';

/**
 * The share of the best trees' items that each stage may lose, and the most grammars to use.
 * Without the guide a wider beam costs far more time, so the search is allowed to lose more.
 */
const PRESETS: Record<Preset, { guided: number; plain: number; grammars: number }> = {
  fast: { guided: 4e-3, plain: 4e-3, grammars: 1 },
  balanced: { guided: 1e-4, plain: 5e-4, grammars: 4 },
  accurate: { guided: 1e-5, plain: 3e-5, grammars: Infinity },
};

/** The share of the items whose scores are taken for the tail, and the fewest that will do. */
const TAIL = 0.01;
const LEAST_TAIL = 10;
const NARROWEST = 3;

/**
 * The beam that loses a share `loss` of items like these. So few are lost that counting them would
 * be mostly noise, so an exponential tail is fitted to the worst ones and extended.
 */
function beamFor(scores: readonly number[], loss: number, widest: number): number {
  const count = Math.floor(scores.length * TAIL);
  if (count < LEAST_TAIL) return widest;
  const depths = Float64Array.from(scores, (score) => -score)
    .sort()
    .reverse();
  const excess = depths.subarray(0, count).reduce((sum, depth) => sum + depth - depths[count], 0);
  const beam = depths[count] + (excess / count) * Math.log(TAIL / loss);
  return Math.round(10 * Math.max(NARROWEST, Math.min(widest, beam))) / 10;
}

/** For each stage of `schedule`, the scores of the items of the trees that it finds. */
export function stageScores(
  model: LatentModel,
  schedule: Schedule,
  sentences: readonly string[][],
): number[][] {
  const vocabulary = new Vocabulary(model);
  const search = new CoarseToFine(model);
  const plan = {
    ...schedule,
    objective: 'max-rule-product',
    level: model.hierarchy.length,
  } as const;
  const stages = Array.from({ length: schedule.passes.length + 2 }, (): number[] => []);
  for (const texts of sentences) {
    if (texts.length > MAX_WORDS) continue;
    const trace: Trace = [];
    const task = { texts, words: vocabulary.read(texts), goal: model.backbone.tags, trace };
    for (const layer of search.search(task, plan)?.best?.layers ?? [])
      stages.forEach((stage, s) => stage.push(trace[s][layer]));
  }
  return stages;
}

/** `schedule` with each stage's beam replaced. Stages count from the first pass. */
export function withBeams(
  schedule: Schedule,
  beam: (stage: number, old: number) => number,
): Schedule {
  return {
    ...schedule,
    beam: beam(0, schedule.beam),
    passes: schedule.passes.map((pass, s) => ({ ...pass, beam: beam(s + 1, pass.beam) })),
    productBeam: beam(schedule.passes.length + 1, schedule.productBeam),
  };
}

/** With no sentences, every preset gets wide beams. */
export function tuneSchedules(
  model: LatentModel,
  first: Schedule['first'],
  sentences: readonly string[][],
): Record<Preset, Schedule> {
  const wide = wideSchedule(first, model.hierarchy.length, model.grammars.length);
  const usual = stageScores(model, wide, sentences);
  const tune = (preset: Preset): Schedule => {
    const { guided, plain, grammars } = PRESETS[preset];
    const own = first === 'guide' ? forPreset(model, preset) : model;
    const stages = own === model ? usual : stageScores(own, wide, sentences);
    const loss = first === 'guide' ? guided : plain;
    const schedule = withBeams(wide, (stage, widest) => beamFor(stages[stage], loss, widest));
    return { ...schedule, grammars: Math.min(grammars, wide.grammars) };
  };
  return { fast: tune('fast'), balanced: tune('balanced'), accurate: tune('accurate') };
}
