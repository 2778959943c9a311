/** Trains the PCFG part of a lexicalized model. */
import { HeadFinder } from '../../tree/heads.js';
import type { Tree } from '../../tree/tree.js';
import type { Derivation, Pcfg, PcfgKind } from './pcfg.js';
import { treebankPcfg } from './treebank-pcfg.js';

export interface PcfgOptions {
  kind: PcfgKind;
  heads?: HeadFinder;
}

export interface TrainedPcfg {
  pcfg: Pcfg;
  /** One for each tree. */
  derivations: Derivation[];
}

/** The trees must be clean. */
export function trainPcfg(trees: readonly Tree[], options: PcfgOptions): Promise<TrainedPcfg> {
  const { kind, heads = new HeadFinder() } = options;
  return Promise.resolve(treebankPcfg(trees, kind as 'ling', heads));
}
