/** Trains the PCFG part of a lexicalized model. */
import { cycleCost } from '../../train/em/cycle.js';
import { checkTrees } from '../../train/held-out.js';
import { ProgressTracker } from '../../train/progress.js';
import { soloTeam, type Team } from '../../train/team.js';
import { HeadFinder } from '../../tree/heads.js';
import type { Tree } from '../../tree/tree.js';
import { latentPcfg } from './latent.js';
import type { PcfgDerivation, Pcfg, PcfgKind } from './pcfg.js';
import { treebankPcfg } from './treebank-pcfg.js';

export interface PcfgOptions {
  /** Which PCFG to make. */
  kind: PcfgKind;
  /** Default: the English head rules. */
  heads?: HeadFinder;
  /** For the latent grammar: how many split-merge cycles to run. */
  cycles?: number;
  /** For the latent grammar. */
  seed?: number;
  /** Is told of work that adds up to `latentCost`. */
  tracker?: ProgressTracker;
}

export interface TrainedPcfg {
  pcfg: Pcfg;
  /** One for each tree; none for the latent grammar, whose states are hidden. */
  derivations: PcfgDerivation[];
}

export const DEFAULT_CYCLES = 5;

/** In rough seconds on a treebank of half a million words. */
export function latentCost({ kind, cycles = DEFAULT_CYCLES }: PcfgOptions): number {
  if (kind !== 'latent' || cycles === 0) return 0;
  return cycleCost(cycles) + latentCost({ kind, cycles: cycles - 1 });
}

/** The trees must be clean. */
export async function trainPcfg(
  trees: readonly Tree[],
  options: PcfgOptions,
  team?: Team,
): Promise<TrainedPcfg> {
  const { kind, heads = new HeadFinder(), cycles = DEFAULT_CYCLES, seed = 1 } = options;
  checkTrees(trees);
  if (kind !== 'latent') return treebankPcfg(trees, kind, heads);
  const tracker = options.tracker ?? new ProgressTracker(latentCost(options));
  const pcfg = await latentPcfg(trees, heads, { cycles, seed, team: team ?? soloTeam(), tracker });
  return { pcfg, derivations: [] };
}
