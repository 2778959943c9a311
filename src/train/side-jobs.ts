/** Work that is not cut into tasks, and that one thread can do while the others go on. */
import type {
  Calibration,
  FunctionTagger,
  LatentModel,
  Preset,
  Schedule,
} from '../grammar/model.js';
import type { Tree } from '../tree/tree.js';
import { calibrate } from './calibration.js';
import { trainFunctionTagger } from './function-tagger.js';
import { wordsOf } from './held-out.js';
import { tuneSchedules } from './tuning.js';

export interface TunedSearch {
  /** The beams of each preset. */
  schedules: Record<Preset, Schedule>;
  /** For the default preset with those beams. */
  calibration: Calibration;
}

/** For the search with the model's guide, or the one without it if it has none. */
function tuneSearch(trees: readonly Tree[], model: LatentModel): TunedSearch {
  const guide = model.guide !== null;
  const schedules = tuneSchedules(model, guide ? 'guide' : 0, trees.map(wordsOf));
  const pruning = { ...model.pruning, [guide ? 'guided' : 'plain']: schedules };
  return { schedules, calibration: calibrate({ ...model, pruning }, trees, { guide }) };
}

function learnFunctionTags(
  trees: readonly Tree[],
  { seed }: { seed?: number },
  signal?: AbortSignal,
): Promise<FunctionTagger | undefined> {
  return trainFunctionTagger(trees, { seed, signal });
}

/** Each takes trees and one more argument, and gives a result. All three are plain data. */
const SIDE_JOBS = { tuneSearch, learnFunctionTags };

export type SideJobName = keyof typeof SIDE_JOBS;

export interface SideJob<Name extends SideJobName = SideJobName> {
  /** Which function to call. */
  name: Name;
  /** Its first argument. */
  trees: readonly Tree[];
  /** Its second. */
  argument: Parameters<(typeof SIDE_JOBS)[Name]>[1];
}

export type SideJobResult<Name extends SideJobName> = Awaited<ReturnType<(typeof SIDE_JOBS)[Name]>>;

/** On the calling thread. */
export async function runSideJob<Name extends SideJobName>(
  { name, trees, argument }: SideJob<Name>,
  signal?: AbortSignal,
): Promise<SideJobResult<Name>> {
  return (await SIDE_JOBS[name](trees, argument as never, signal)) as SideJobResult<Name>;
}
