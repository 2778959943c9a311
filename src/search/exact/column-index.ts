/** A grammar's columns by their children. It is flat, since each look-up starts with a cold cache. */
import type { ColumnGrammar } from './columns.js';

export class ColumnIndex {
  /** Each column's key, ascending, and at last -1. */
  readonly keys: Float64Array;
  /** Each column's `rule`, `at` and `step`. */
  readonly fields: Int32Array;
  /** By left child plus one, its first column. */
  private readonly starts: Uint32Array;
  private readonly substates: number;

  constructor(grammar: ColumnGrammar) {
    this.substates = grammar.symbols.length;
    const columns = grammar.columns.flat().sort((a, b) => a.left - b.left || a.right - b.right);
    this.keys = new Float64Array(columns.length + 1).fill(-1);
    this.fields = new Int32Array(3 * columns.length);
    this.starts = new Uint32Array(this.substates + 2);
    columns.forEach(({ left, right, rule, at, step }, c) => {
      this.keys[c] = this.keyOf(left, right);
      this.fields[3 * c] = rule;
      this.fields[3 * c + 1] = at;
      this.fields[3 * c + 2] = step;
      this.starts[left + 2]++;
    });
    for (let s = 1; s < this.starts.length; s++) this.starts[s] += this.starts[s - 1];
  }

  /** `left` is -1 for a unary rule. */
  keyOf(left: number, right: number): number {
    return (left + 1) * this.substates + right;
  }

  /** The first column whose key is not less. */
  find(key: number): number {
    const row = Math.floor(key / this.substates);
    let low = this.starts[row];
    for (let high = this.starts[row + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
