/**
 * Minimum-risk reranking: a candidate's risk is its mean loss against samples from the posterior.
 * Petrov and Klein 2007, section 4.
 */
import { EspalierError } from '../base/errors.js';
import { leaves, type Tree } from '../tree/tree.js';
import { bracketsOf } from './brackets.js';

/** What it costs to answer `candidate` if `truth` is the right tree. Both are over the same words. */
export type Loss = (candidate: Tree, truth: Tree) => number;

/** From the numbers of brackets that two trees share, and that each has. No brackets is no error. */
const MEASURES = {
  precision: (shared: number, candidate: number) => (candidate > 0 ? shared / candidate : 1),
  recall: (shared: number, _candidate: number, truth: number) => (truth > 0 ? shared / truth : 1),
  f1: (shared: number, candidate: number, truth: number) =>
    candidate + truth > 0 ? (2 * shared) / (candidate + truth) : 1,
  exact: (shared: number, candidate: number, truth: number) =>
    Number(shared === candidate && shared === truth),
};

export type Measure = keyof typeof MEASURES;

/** 1 minus a measure of the labelled brackets under the root. It remembers the trees that it sees. */
export function bracketLoss(measure: Measure): Loss {
  const numbers = new Map<string, number>();
  const known = new Map<Tree, Int32Array>();
  const numbered = (tree: Tree): Int32Array => {
    if (!known.has(tree)) {
      const counted = leaves(tree).map(() => true);
      const keys = bracketsOf(tree.children, counted, (label) => label).map(
        ({ label, start, end }) => `${start} ${end} ${label}`,
      );
      for (const key of keys) if (!numbers.has(key)) numbers.set(key, numbers.size);
      known.set(tree, Int32Array.from(keys, (key) => numbers.get(key)!).sort());
    }
    return known.get(tree)!;
  };
  return (candidate, truth) => {
    const [a, b] = [numbered(candidate), numbered(truth)];
    return 1 - MEASURES[measure](countShared(a, b), a.length, b.length);
  };
}

function countShared(a: Int32Array, b: Int32Array): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const order = a[i] - b[j];
    if (order === 0) shared++;
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return shared;
}

export function risk(candidate: Tree, samples: readonly Tree[], loss: Loss): number {
  const total = samples.reduce((sum, sample) => sum + loss(candidate, sample), 0);
  if (!Number.isFinite(total)) {
    throw new EspalierError('bad-option', 'the loss function must return a finite number');
  }
  return total / samples.length;
}
