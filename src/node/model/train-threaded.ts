/** Training in Node: on every core, with a checkpoint on disk if one is asked for. */
import { availableParallelism } from 'node:os';
import { KEEP_EXTERNAL } from '../../base/bundles.js';
import { checkOptions, ofType, THREADS } from '../../base/check-options.js';
import type { Model } from '../../api/model.js';
import { TRAIN_RULES, trainChecked, type TrainOptions as Portable } from '../../api/train.js';
import type { TreeLike } from '../../api/tree-arguments.js';
import { findPackageFile } from '../io/package-files.js';
import { checkWritable } from '../io/write-file.js';
import { checkpointIn } from './checkpoint-file.js';

/** The options of `train`. `threads`, `checkpoint` and `onResume` are for Node only. */
export interface TrainOptions extends Portable {
  /** The default is every core. The model never depends on it. */
  threads?: number;
  /** A file to save progress in, and to go on from. Delete it once the model is saved. */
  checkpoint?: string;
  /** Called if the checkpoint exists: with false if it is damaged, or of other trees or options. */
  onResume?: (resumed: boolean) => void;
}

/** Learns a model from trees. In a browser it runs on one thread. */
export async function train(
  trees: readonly TreeLike[],
  options: TrainOptions = {},
): Promise<Model> {
  checkOptions(options, {
    ...TRAIN_RULES,
    threads: THREADS,
    checkpoint: ofType('string'),
    onResume: ofType('function'),
  });
  const { threads = availableParallelism(), checkpoint: file, ...rest } = options;
  if (file !== undefined) await checkWritable(file);
  const checkpoint = file === undefined ? undefined : checkpointIn(file, options.onWarning);
  const usesThreads = (options.type ?? 'latent') === 'latent' || options.pcfg === 'latent';
  if (!usesThreads) return trainChecked(trees, rest);
  const { startTeam } = await import('../threads/team.js');
  const isBundled = threads > 1 && !(await findPackageFile('dist/node/threads/team-worker.js'));
  if (isBundled)
    options.onWarning?.(`in a bundle, training uses one thread; for more, ${KEEP_EXTERNAL}`);
  const team = await startTeam(isBundled ? 1 : threads);
  try {
    return await trainChecked(trees, { ...rest, checkpoint }, team);
  } finally {
    await team.close();
  }
}
