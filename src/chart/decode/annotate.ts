/** Writes what the chart knows of each span onto the nodes of a tree. */
import { isLeaf, type Tree } from '../../tree/tree.js';
import type { SplitSpan } from './forest.js';
import type { Step } from '../sparse/steps.js';

export interface ScoredTree extends Tree {
  children: ScoredTree[];
  /** The posterior of a node with this label over this span. */
  confidence?: number;
  /** A node in the middle of a collapsed unary chain has neither of these two. */
  substate?: number;
  /** The natural log of the probability of the derivation from this node down. */
  logInside?: number;
}

/** The nodes over one span, from the top down. */
export interface Chain {
  start: number;
  end: number;
  nodes: ScoredTree[];
  /** Where the lowest node's children start, and at last where they end. */
  cuts: number[];
}

/** Children come before their parents. */
export function chainsOf(tree: ScoredTree, start = 0, chains: Chain[] = []): Chain[] {
  const nodes = [tree];
  while (nodes.at(-1)!.children.length === 1) nodes.push(nodes.at(-1)!.children[0]);
  const lowest = nodes.at(-1)!;
  const cuts = isLeaf(lowest) ? [start, start + 1] : [start];
  for (const child of lowest.children) cuts.push(chainsOf(child, cuts.at(-1), chains).at(-1)!.end);
  chains.push({ start, end: cuts.at(-1)!, nodes, cuts });
  return chains;
}

export type Posteriors = (start: number, end: number) => { step: Step; posterior: number }[];

/** The second NP over a span has the posterior of there being two. */
export function addConfidence(tree: ScoredTree, posteriors: Posteriors): void {
  const count = (labels: readonly string[], label: string): number =>
    labels.filter((other) => other === label).length;
  for (const { start, end, nodes } of chainsOf(tree)) {
    const steps = posteriors(start, end);
    const labels = nodes.map(({ label }) => label);
    nodes.forEach((node, depth) => {
      const needed = count(labels.slice(0, depth + 1), node.label);
      const has = ({ tag, phrases }: Step): boolean =>
        isLeaf(node) ? tag === node.label : count(phrases, node.label) >= needed;
      const sum = steps.reduce((sum, { step, posterior }) => sum + (has(step) ? posterior : 0), 0);
      // The chart's numbers have about six digits.
      node.confidence = Number(Math.min(1, sum).toPrecision(5));
    });
  }
}

/** `spans` are those of a derivation of the tree. */
export function addSubstates(tree: ScoredTree, spans: readonly SplitSpan[]): void {
  const bySpan = new Map(spans.map((span) => [`${span.start} ${span.end}`, span]));
  for (const { start, end, nodes } of chainsOf(tree)) {
    const { top, bottom, partial } = bySpan.get(`${start} ${end}`)!;
    Object.assign(nodes[0], top);
    if (!partial) Object.assign(nodes.at(-1)!, bottom);
  }
}
