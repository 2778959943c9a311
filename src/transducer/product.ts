/** What a search needs to know of a product of machines and its heuristic. */

/** A move to the state `next`, whose array is reused after the call. `bound` is the heuristic there. */
export type OnArc = (next: Int32Array, output: number, weight: number, bound: number) => void;

/** A state is a row of at least two whole numbers, which are all 0 at the start. */
export interface Product {
  /** For each number of a state, how many values it can have. */
  readonly sizes: readonly number[];
  /** During a call of `onArc`, the arc that each machine takes in that move, or NO_ARC. */
  readonly taken: Int32Array;
  /** The heuristic. It must be consistent. */
  boundAt(state: Int32Array): number;
  finalWeight(state: Int32Array): number;
  expand(state: Int32Array, onArc: OnArc): void;
}
