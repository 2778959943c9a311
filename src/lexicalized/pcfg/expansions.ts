/** The distinct ways in which the training trees' phrases expand, with their counts. */
import { forEachNode, type AnnotatedNode } from './annotate.js';
import type { State, StateRule } from './states.js';

/** A head taking one more sibling. */
export interface SiblingStep {
  /** The sibling's state. */
  sibling: State;
  /** Whether the sibling is on the left, and so the head on the right. */
  rightHeaded: boolean;
  /** Whether it completes the phrase. */
  last: boolean;
}

export interface Expansion {
  /** The phrase's state. */
  parent: State;
  /** That state without the annotation that comes from above. */
  family: State;
  /** The head child's state. */
  head: State;
  /** The right siblings and then the left ones, each from the nearest. None for an only child. */
  steps: SiblingStep[];
  /** How often the trees have it. */
  count: number;
}

/** Binary rules for all the expansions with steps. */
export interface Binarization {
  /** In the order of their making. */
  rules: StateRule[];
  /** The rule of each of an expansion's steps, by its place in `rules`. */
  rulesOf: Map<Expansion, number[]>;
  /** The probability that a state has this state as its only child. */
  unary(parent: State, child: State): number;
}

export function countExpansions(roots: readonly AnnotatedNode[]): Map<AnnotatedNode, Expansion> {
  const known = new Map<string, Expansion>();
  const byNode = new Map<AnnotatedNode, Expansion>();
  const count = (node: AnnotatedNode): void => {
    const { state: parent, family, children, head } = node;
    if (children.length === 0) return;
    const key = `${parent.id} ${head} ${children.map(({ state }) => state.id).join()}`;
    let expansion = known.get(key);
    if (!expansion) {
      const siblings = children.slice(head + 1).concat(children.slice(0, head).reverse());
      const steps = siblings.map(({ state }, i) => ({
        sibling: state,
        rightHeaded: i >= siblings.length - head,
        last: i === siblings.length - 1,
      }));
      known.set(key, (expansion = { parent, family, head: children[head].state, steps, count: 0 }));
    }
    expansion.count++;
    byNode.set(node, expansion);
  };
  for (const root of roots) forEachNode(root, count);
  return byNode;
}

/** The binary rule by which `from`, which holds the head, takes a step and becomes `parent`. */
export function stepRule(
  parent: State,
  from: State,
  step: SiblingStep,
  probability: number,
): StateRule {
  const { sibling, rightHeaded } = step;
  const [left, right] = rightHeaded ? [sibling, from] : [from, sibling];
  return { parent, left, right, rightHeaded, chain: [], probability };
}

export function stepKey({ sibling, rightHeaded, last }: SiblingStep): number {
  return sibling.id * 4 + Number(rightHeaded) * 2 + Number(last);
}
