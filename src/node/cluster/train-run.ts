/** Training on the cluster: each grammar of a product is a job, and the model is put together here. */
import { rooted, trainChecked, type TrainOptions } from '../../api/train.js';
import type { Model } from '../../api/model.js';
import { EspalierError } from '../../base/errors.js';
import { pack, unpack } from '../../base/container.js';
import type { Checkpoint } from '../../train/checkpoint.js';
import type { Share } from '../../train/train.js';
import { withoutIndices } from '../../tree/labels.js';
import type { Tree } from '../../tree/tree.js';
import { RELEASE, sha256 } from '../corpus/identity.js';
import type { Cluster } from './connection.js';
import { Run } from './run.js';
import { SHARE_FILE, TREEBANK_FILE, type TrainedShare, type Treebank } from './train-task.js';

/** The model is that of `train` on one machine. Call `run.remove()` once it is saved. */
export async function trainOnCluster(
  cluster: Cluster,
  trees: Tree[],
  options: TrainOptions,
  name?: string,
): Promise<{ model: Model; run: Run }> {
  const { type = 'latent', dev, vectors, cycles, seed, product = 1, guide } = options;
  if (type !== 'latent') {
    throw new EspalierError('bad-option', `a ${type} model is one job; use espalier train for it`);
  }
  const settings = { cycles, seed, product, guide };
  // Function tags are learned here, so the workers get none. The first release's would keep indices.
  const bare = (all: Tree[]): Tree[] =>
    options.functionTags ? rooted(all, 'training', options) : all.map(withoutIndices);
  const json = JSON.stringify({ trees: bare(trees), dev: dev && bare(dev) });
  const treebank: Treebank = { trees: json, vectors: vectors ?? null };
  const payload = pack(TREEBANK_FILE, treebank);
  const identity = {
    release: RELEASE,
    model: sha256(payload),
    options: { training: JSON.stringify(settings) },
  };
  let starting: Promise<Run> | undefined;
  let done = 0;
  const stop = new AbortController();
  const start = async (): Promise<Run> => {
    const run = await Run.start(cluster, { kind: 'train', name, identity, settings }, payload);
    await run.note('total', product);
    cluster.log(`This is the run ${run.record.name}. If it stops, the same command goes on.`);
    return run;
  };
  const delegate = async (share: Share): Promise<Checkpoint> => {
    const run = await (starting ??= start());
    const result = await run.outcome(share.index, share, stop.signal);
    const { finished, reports } = unpack(SHARE_FILE, new Uint8Array(result)) as TrainedShare;
    for (const report of reports) options.onCycle?.(report);
    options.onProgress?.({ stage: `${++done} of ${product} grammars`, fraction: done / product });
    return finished;
  };
  try {
    const model = await trainChecked(trees, {
      ...options,
      onProgress: undefined,
      checkpoint: undefined,
      delegate,
    });
    return { model, run: await starting! };
  } finally {
    stop.abort();
  }
}
