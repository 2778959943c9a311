/** Writes what the chart knows of each span onto the nodes of a tree. */
import { isLeaf, type Tree } from '../../tree/tree.js';
import type { SplitSpan } from './forest.js';
import type { UnaryStep } from '../sparse/steps.js';
import type { Calibration } from '../../grammar/model.js';

export interface ScoredTree extends Tree {
  children: ScoredTree[];
  /** The chance of a node with this label over this span: its posterior, calibrated if the model can. */
  confidence?: number;
  /** In the best derivation. A node in the middle of a collapsed unary chain has none. */
  substate?: number;
  /**
   * The natural log of the probability of that derivation from this node down. Only with
   * `substate`.
   */
  logInside?: number;
}

/** The nodes over one span. */
export interface Chain {
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** From the top down. */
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

export type Posteriors = (start: number, end: number) => { step: UnaryStep; posterior: number }[];

/** The chart's numbers have about six digits. */
const DIGITS = 5;

/** Always finite: a posterior of 0 or 1 is taken to be the result of rounding. */
export function logOdds(posterior: number): number {
  const least = 0.5 * 10 ** -DIGITS;
  return Math.log(Math.max(least, posterior) / Math.max(least, 1 - posterior));
}

/** What the user asked of a sentence. */
interface Given {
  /** Whether a word's tag was given. */
  hasTag: (word: number) => boolean;
  /** Whether a span was constrained. */
  hasFilter: (start: number, end: number) => boolean;
}

/** A given tag is certain. The root keeps its posterior, as do the nodes over a constrained span. */
export function calibrateConfidence(
  tree: ScoredTree,
  { phrases, tags }: Calibration,
  { hasTag, hasFilter }: Given,
): void {
  for (const { start, end, nodes } of chainsOf(tree)) {
    for (const node of nodes) {
      const map = isLeaf(node) ? tags : phrases;
      const posterior = node.confidence!;
      const isCertain = node.word !== undefined && hasTag(start);
      if (isCertain) node.confidence = 1;
      if (!map || node === tree || isCertain || hasFilter(start, end)) continue;
      const confidence = 1 / (1 + Math.exp(-map.slope * logOdds(posterior) - map.intercept));
      node.confidence = Number(confidence.toPrecision(DIGITS));
    }
  }
}

/** Sets each node's confidence to its posterior. A second NP over one span gets that of two NPs. */
export function addConfidence(tree: ScoredTree, posteriors: Posteriors): void {
  const count = (labels: readonly string[], label: string): number =>
    labels.filter((other) => other === label).length;
  for (const { start, end, nodes } of chainsOf(tree)) {
    const steps = posteriors(start, end);
    const labels = nodes.map(({ label }) => label);
    nodes.forEach((node, depth) => {
      const needed = count(labels.slice(0, depth + 1), node.label);
      const has = ({ tag, phrases }: UnaryStep): boolean =>
        isLeaf(node) ? tag === node.label : count(phrases, node.label) >= needed;
      const sum = steps.reduce((sum, { step, posterior }) => sum + (has(step) ? posterior : 0), 0);
      node.confidence = Number(Math.min(1, sum).toPrecision(DIGITS));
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
