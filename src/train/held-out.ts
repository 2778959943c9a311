/** Checks the training trees against the limits, and chooses the trees that tune the beams and confidence. */
import { EspalierError } from '../base/errors.js';
import { leaves, type Tree } from '../tree/tree.js';

export interface HeldOutSplit {
  /** The trees to train on. */
  training: readonly Tree[];
  /** The held-out trees that tune the search with the guide. */
  guided: Tree[];
  /** The short ones among them, which tune the slower search without it. */
  plain: Tree[];
}

/** The guide learns from a table over all of a tree's spans. */
export const MAX_TRAINING_WORDS = 2500;

const MOST_HELD_OUT = 400;
const PLAIN_WORDS = 30;
/** Without development trees, one training tree in this many is held out, at most. */
const ONE_IN = 40;
/** A treebank smaller than this needs all its trees, and its grammar is fast with any beam. */
const LEAST_TREES = 1000;

export function wordsOf(tree: Tree): string[] {
  return leaves(tree).map((leaf) => leaf.word);
}

/** Whether item `i` is among `count` that are spread evenly over `total`. */
function isChosen(i: number, count: number, total: number): boolean {
  return Math.floor(((i + 1) * count) / total) > Math.floor((i * count) / total);
}

export function checkTrees(trees: readonly Tree[], dev?: readonly Tree[]): void {
  if (trees.length === 0 || dev?.length === 0) {
    throw new EspalierError(
      'bad-treebank',
      `there are no ${trees.length ? 'development' : 'training'} trees`,
    );
  }
  trees.forEach((tree, index) => {
    const { length } = leaves(tree);
    if (length <= MAX_TRAINING_WORDS) return;
    const reason = `tree ${index + 1} has ${length} words, and training takes at most ${MAX_TRAINING_WORDS}`;
    throw new EspalierError('too-large', reason, { index });
  });
}

export function holdOut(trees: readonly Tree[], dev?: readonly Tree[]): HeldOutSplit {
  checkTrees(trees, dev);
  const source = dev ?? trees;
  const spare = trees.length < LEAST_TREES ? 0 : Math.floor(trees.length / ONE_IN);
  const count = Math.min(MOST_HELD_OUT, dev ? dev.length : spare);
  const guided = source.filter((_, i) => isChosen(i, count, source.length));
  return {
    training: dev ? trees : trees.filter((_, i) => !isChosen(i, count, trees.length)),
    guided,
    plain: guided.filter((tree) => leaves(tree).length <= PLAIN_WORDS),
  };
}
