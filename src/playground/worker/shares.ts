/** From a k-best list to the few trees that are worth reading, each with its share among them. */
import { nodeSpans } from '../../tree/node-spans.js';
import { isLeaf, type Tree } from '../../tree/tree.js';
import { NO_ROLES, withRoles } from '../tree/roles.js';

export interface SharedTree {
  /** With all the function tags and empty elements that it was given with. */
  tree: Tree;
  /** From 0 to 1. Those of a sentence add up to 1. */
  share: number;
}

const MOST_LISTED = 5;
/** Unlikely trees that only stack labels fill a list up to this length. */
const LEAST_LISTED = 3;
/** Such a tree is unlikely below this weight, where the best has 1. */
const LEAST_WEIGHT = 0.05;
/**
 * A score multiplies the posteriors of a tree's rules, and moving one bracket changes several rules,
 * so a doubt counts several times. The scores are divided by this, which was fitted for the default
 * model to how often each listed tree is the right one on MASC's `dev`.
 */
const TEMPERATURE = 7;

/** By span, the labels of the phrases over it. */
function layersOf(tree: Tree): Map<string, string[]> {
  const layers = new Map<string, string[]>();
  for (const { node, start, end } of nodeSpans(withRoles(tree, NO_ROLES)).slice(1)) {
    const span = `${start} ${end}`;
    if (!isLeaf(node)) layers.set(span, [...(layers.get(span) ?? []), node.label]);
  }
  return layers;
}

/**
 * Most of a k-best list only stacks another label on a phrase, as in `(ADVP (NP …))`. That changes one
 * rule, so its score is not divided. A tree that stacks a label on itself is left out.
 */
export function sharedTrees(candidates: readonly { tree: Tree; score: number }[]): SharedTree[] {
  const best = layersOf(candidates[0].tree);
  const weighed = candidates.flatMap(({ tree, score }) => {
    const added = [...layersOf(tree)]
      .map(([span, labels]) => ({ labels, own: best.get(span) ?? [] }))
      .filter(({ labels, own }) => labels.length > own.length);
    if (added.some(({ labels }) => new Set(labels).size < labels.length)) return [];
    const isStacked = added.some(
      ({ labels, own }) => own.length > 0 && own.every((label) => labels.includes(label)),
    );
    const weight = Math.exp((score - candidates[0].score) / (isStacked ? 1 : TEMPERATURE));
    return { tree, weight, isFiller: isStacked && weight < LEAST_WEIGHT };
  });
  const wanted = weighed.filter(({ isFiller }) => !isFiller);
  const fillers = weighed
    .filter(({ isFiller }) => isFiller)
    .slice(0, Math.max(0, LEAST_LISTED - wanted.length));
  const listed = [...wanted, ...fillers].sort((a, b) => b.weight - a.weight).slice(0, MOST_LISTED);
  const total = listed.reduce((sum, { weight }) => sum + weight, 0);
  return listed.map(({ tree, weight }) => ({ tree, share: weight / total }));
}
