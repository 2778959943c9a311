/** A search problem as a user states it, and its solution. */

/** An item with the cost of the step that makes it. Costs are 0 or more, and they add. */
export interface Conclusion<Item> {
  /** What is derived. It may be any value. */
  item: Item;
  /** The cost of this step alone. */
  cost: number;
  /** The rule's other antecedents. It fires once they have all been derived. */
  with?: readonly Item[];
  /** Anything; it comes back in the solution. */
  label?: unknown;
}

/**
 * Weighted deduction: find the cheapest derivation of a goal from the axioms.
 * Where no rule has `with`, that is a shortest path.
 */
export interface Problem<Item> {
  /** The items that the search starts from. */
  axioms: readonly Omit<Conclusion<Item>, 'with'>[];
  /** What follows from an item. A rule with several antecedents need be given by only one of them. */
  rules(item: Item): Iterable<Conclusion<Item>>;
  /** Whether an item ends the search. */
  isGoal(item: Item): boolean;
  /** Equal for equal items. By default a number or string is its own key, and others use JSON. */
  key?(item: Item): string | number;
  /** One that bounds each rule's cost, or several whose costs sum to a bound (factored A*). */
  projections?: readonly Projection<Item>[];
}

/**
 * A smaller problem, which may have projections of its own. Each axiom, rule and goal must map to
 * one there. A rule of one antecedent may also map to no step at all, which costs 0.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each has its own type of item
export interface Projection<Item, Coarse = any> {
  /** The item of the smaller problem that stands for this one. */
  map(item: Item): Coarse;
  /** The smaller problem. */
  problem: Problem<Coarse>;
}

/** One item of a derivation, and how it was made. */
export interface Step<Item> {
  /** What this step derives. */
  item: Item;
  /** Of this step alone. */
  cost: number;
  /** The antecedents; none for an axiom. */
  from: Item[];
  /** The label of the rule or axiom, if it has one. */
  label?: unknown;
}

/** The result of `solve`. */
export interface Solution<Item> {
  /** Infinite if no goal can be derived. */
  cost: number;
  /** Each item of the derivation once, after its antecedents. The goal is last. */
  steps: Step<Item>[];
  /** Over the problem and all its projections. */
  stats: { pushed: number; popped: number };
}
