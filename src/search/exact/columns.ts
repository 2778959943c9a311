/**
 * A split grammar by *columns*: a column is one rule with one substate for each child, and has a
 * weight for each substate of the parent. Substates are numbered through all symbols.
 */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { blockStarts, type Blocks } from '../../grammar/blocks.js';

export interface Column {
  /** Its number in the backbone. */
  rule: number;
  /** The left child's substate, or -1 for a unary rule. */
  left: number;
  /** The right child's substate, or the only child's. */
  right: number;
  /** The place of the first parent substate's weight in the grammar's `weights`. */
  at: number;
  /** How far apart the parent substates' weights are. */
  step: number;
}

export class ColumnGrammar {
  /** By symbol, its first substate; and at last their number. */
  readonly offsets: Uint32Array;
  /** By substate. */
  readonly symbols: Int32Array;
  readonly weights: Float32Array;
  /** By rule, in the order of their right children. A tag is only ever built from a word, so rules above tags have none. */
  readonly columns: Column[][];
  /** What is added to the cost of each binary step, so that none is negative. */
  readonly binaryShift: number;
  /** The same for each unary step. */
  readonly unaryShift: number;

  constructor(
    readonly backbone: Backbone,
    rules: Blocks,
  ) {
    const { parents, binaries, tags } = backbone;
    const starts = blockStarts(backbone, rules);
    this.offsets = offsetsOf(rules.substates);
    this.symbols = new Int32Array(this.offsets.at(-1)!);
    rules.substates.forEach((_, symbol) => this.symbols.fill(symbol, this.offsets[symbol]));
    this.weights = rules.values;
    this.columns = Array.from(parents, (parent, rule) =>
      parent < tags ? [] : this.columnsOf(rules, rule, starts[rule]),
    );
    this.binaryShift = shiftFor(this.weights.subarray(0, starts[binaries]));
    this.unaryShift = shiftFor(this.weights.subarray(starts[binaries]));
  }

  private columnsOf({ substates, quadStarts, quads }: Blocks, rule: number, first: number) {
    const { backbone, offsets, weights } = this;
    const step = (quadStarts[rule + 1] - quadStarts[rule]) * 4;
    const end = first + step * substates[backbone.parents[rule]];
    const columns: Column[] = [];
    for (let c = 0; c < step; c++) {
      let at = first + c;
      while (at < end && !(weights[at] > 0)) at += step;
      if (at >= end) continue;
      const quad = quads[quadStarts[rule] + (c >> 2)];
      const left = backbone.lefts[rule] < 0 ? -1 : offsets[backbone.lefts[rule]] + (quad >> 8);
      const right = offsets[backbone.rights[rule]] + (quad & 255) + (c & 3);
      columns.push({ rule, left, right, at: first + c, step });
    }
    return columns.sort((a, b) => a.right - b.right);
  }

  /** The sum of the shifts in any derivation of so many words. */
  shiftOver(words: number): number {
    return (words - 1) * this.binaryShift + (2 * words - 1) * this.unaryShift;
  }
}

function shiftFor(weights: Float32Array): number {
  let heaviest = 1;
  for (let i = 0; i < weights.length; i++) if (weights[i] > heaviest) heaviest = weights[i];
  return Math.log(heaviest);
}

/** One symbol's part of a vector over all substates. */
export function rangeOf<Vector extends Float32Array | Float64Array | Int32Array>(
  vector: Vector,
  offsets: Uint32Array,
  symbol: number,
): Vector {
  return vector.subarray(offsets[symbol], offsets[symbol + 1]) as Vector;
}
