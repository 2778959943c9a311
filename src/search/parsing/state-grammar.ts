/**
 * A grammar as the deduction rules take it: plain rules between numbered *states*, with costs of 0
 * or more. The states of tags come first, and a unary rule's parent comes after its child.
 */

/** Columns of equal length, by rule. */
export interface RuleList {
  /** Its parent's state. */
  parent: Uint16Array;
  /** Its left child's state, or 0 for a unary rule. */
  left: Uint16Array;
  /** Its right child's state, or its only child's. */
  right: Uint16Array;
  /** In nats. */
  cost: Float32Array;
}

export interface StateGrammar {
  /** How many it has. */
  states: number;
  /** How many of them are tags'. */
  tagStates: number;
  /** The state that must cover the sentence. */
  root: number;
  /** Its binary rules. */
  binaries: RuleList;
  /** Its unary rules. */
  unaries: RuleList;
  /** For each state of the target grammar, its projection here. */
  fromTarget: Uint16Array;
}

/** For each state of one grammar, the state that it has in another that is no finer. */
export function projectionOf(fine: StateGrammar, coarse: StateGrammar): Uint16Array {
  const projection = new Uint16Array(fine.states);
  fine.fromTarget.forEach((state, target) => (projection[state] = coarse.fromTarget[target]));
  return projection;
}

/**
 * The relaxed projection that keeps the tags and the root, and knows only two phrases: one that
 * unary rules build, and one that they do not. Its lists repeat rules, of which the cheapest counts.
 */
export function mergePhrases(grammar: StateGrammar): StateGrammar {
  const { tagStates, binaries, unaries } = grammar;
  const merged = new Uint16Array(grammar.states).map((_, state) => Math.min(state, tagStates));
  for (const state of unaries.parent) merged[state] = tagStates + 1;
  if (merged[grammar.root] > tagStates) merged[grammar.root] = tagStates + 2;
  const merge = (states: Uint16Array): Uint16Array => states.map((state) => merged[state]);
  const mergeList = ({ parent, left, right, cost }: RuleList): RuleList => ({
    parent: merge(parent),
    left: merge(left),
    right: merge(right),
    cost,
  });
  return {
    states: tagStates + 3,
    tagStates,
    root: merged[grammar.root],
    binaries: mergeList(binaries),
    unaries: mergeList(unaries),
    fromTarget: merge(grammar.fromTarget),
  };
}
