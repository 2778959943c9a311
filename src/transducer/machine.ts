/** A transducer indexed for search: arcs by state and input, in an alphabet that all machines share. */
import type { Transducer } from './read/read-fst.js';
import { EPSILON_NAME } from './read/symbol-table.js';
import type { Tape } from './read/tape.js';

export const EPSILON = 0;
/** In place of the arc of a machine that stands still in a move. */
export const NO_ARC = -1;

export class Alphabet {
  readonly symbols = [EPSILON_NAME];
  private readonly numbers = new Map([[EPSILON_NAME, EPSILON]]);

  add(symbol: string): number {
    if (!this.numbers.has(symbol)) this.numbers.set(symbol, this.symbols.push(symbol) - 1);
    return this.numbers.get(symbol)!;
  }

  /** A symbol that no machine has gets a number that no arc has. */
  numberOf(symbol: string): number {
    return this.numbers.get(symbol) ?? this.symbols.length;
  }

  encode(input: readonly string[]): number[] {
    return input.map((symbol) => this.numberOf(symbol)).filter((number) => number !== EPSILON);
  }
}

/** A stable counting sort of arcs. `starts[key]` is where a key's arcs begin. */
function sortArcs(
  arcs: Int32Array,
  keys: ArrayLike<number>,
  count: number,
): { sorted: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(count + 2);
  for (const arc of arcs) starts[keys[arc] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const sorted = new Int32Array(arcs.length);
  for (const arc of arcs) sorted[starts[keys[arc] + 1]++] = arc;
  return { sorted, starts };
}

/** The first place from `low` up to `high` whose value is at least this one. */
export function firstAtLeast(sorted: Int32Array, value: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Machine {
  /** A state's arcs are `first[state]` up to `first[state + 1]`. */
  readonly first: Int32Array;
  /** By arc, the state that it enters. */
  readonly to: Int32Array;
  /** By arc, the symbol that it reads. They rise within a state. */
  readonly input: Int32Array;
  /** By arc, the symbol that it writes. */
  readonly output: Int32Array;
  /** By arc. */
  readonly weights: Float64Array;
  /** By state, its final weight, or Infinity. */
  readonly finals: Float64Array;
  /** The symbols that some arc reads, without epsilon. */
  readonly inputSymbols: ReadonlySet<number>;

  constructor(
    readonly source: Transducer,
    alphabet: Alphabet,
  ) {
    const encode = ({ symbols, labels }: Tape): Int32Array => {
      const numbers = symbols.map((symbol) => alphabet.add(symbol));
      return new Int32Array(labels).map((label) => numbers[label]);
    };
    const [input, output] = [encode(source.input), encode(source.output)];
    this.inputSymbols = new Set(
      source.input.symbols
        .map((symbol) => alphabet.add(symbol))
        .filter((symbol) => symbol !== EPSILON),
    );
    // A file with no line still has a start, which leads nowhere.
    this.finals = Float64Array.from(source.finals.length > 0 ? source.finals : [Infinity]);
    const byInput = sortArcs(
      input.map((_, arc) => arc),
      input,
      alphabet.symbols.length,
    ).sorted;
    const { sorted, starts } = sortArcs(byInput, source.from, this.finals.length);
    this.first = starts;
    this.to = sorted.map((arc) => source.to[arc]);
    this.input = sorted.map((arc) => input[arc]);
    this.output = sorted.map((arc) => output[arc]);
    this.weights = new Float64Array(sorted).map((arc) => source.weights[arc]);
  }

  /** The state's arcs that read a symbol are `arcsFrom(state, symbol)` up to the next symbol's. */
  arcsFrom(state: number, symbol: number): number {
    return firstAtLeast(this.input, symbol, this.first[state], this.first[state + 1]);
  }
}
