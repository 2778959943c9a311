/** What a worker's thread does with one grammar of a product. */
import { rooted, type CycleReport, type TrainOptions, type WordVectors } from '../../api/train.js';
import { pack, unpack, type FileKind } from '../../base/container.js';
import type { Checkpoint } from '../../train/checkpoint.js';
import { trainShare, type Share } from '../../train/train.js';
import type { Tree } from '../../tree/tree.js';
import { startTeam } from '../threads/team.js';

export const TREEBANK_FILE: FileKind = { magic: 'ESPTREES', version: 1, name: 'treebank' };
export const SHARE_FILE: FileKind = { magic: 'ESPSHARE', version: 1, name: 'grammar' };

export interface Treebank {
  /** The JSON of `{trees, dev}`. */
  trees: string;
  /** The word vectors for the guide, if any. */
  vectors: WordVectors | null;
}

export interface TrainedShare {
  /** The grammar; for the first share, the guide too. */
  finished: Checkpoint;
  /** One for each cycle. */
  reports: CycleReport[];
}

export interface TrainSetup {
  /** The packed Treebank. */
  payload: Uint8Array;
  /** Those of the whole run. */
  settings: Pick<TrainOptions, 'cycles' | 'seed' | 'product' | 'guide'>;
  /** How many to train on. */
  threads: number;
}

export function createHandler(setup: TrainSetup): (share: Share) => Promise<Uint8Array> {
  const treebank = unpack(TREEBANK_FILE, setup.payload) as Treebank;
  const { trees, dev } = JSON.parse(treebank.trees) as { trees: Tree[]; dev?: Tree[] };
  return async (share) => {
    const reports: CycleReport[] = [];
    const options = {
      ...setup.settings,
      dev: dev && rooted(dev, 'held-out'),
      vectors: treebank.vectors ?? undefined,
      onCycle: (report: CycleReport) => reports.push(report),
    };
    const team = await startTeam(setup.threads);
    try {
      const finished = await trainShare(rooted(trees, 'training'), options, team, share);
      return pack(SHARE_FILE, { finished, reports } satisfies TrainedShare);
    } finally {
      await team.close();
    }
  };
}
