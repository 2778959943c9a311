/** Lays out a bounding grammar for the kernels, in the records of kernels/exact/records.ts. */
import type { Heap } from '../../kernels/heap.js';
import type { Address } from '../../kernels/kernels.js';
import type { BoundingGrammar } from './bounding-grammar.js';
import type { Rows } from './rows.js';

/** The saturated cost: this much or more, and perhaps impossible. */
export const NEVER = 65535;

/** Rounds down, so a sum of these never exceeds `units` times the sum of the costs. */
export function toUnits(cost: number, units: number): number {
  return cost === Infinity ? NEVER : Math.min(NEVER, Math.max(0, Math.floor(cost * units)));
}

/** By row, its terms end to end: the number of a source, and a cost. */
type Terms = number[][];

/** The binary rules whose children are of the same kinds. */
class Join {
  readonly terms: Terms;
  readonly pairs: number[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(
    rows: number,
    readonly lefts: readonly [first: number, count: number],
    readonly rights: readonly [first: number, count: number],
  ) {
    this.terms = Array.from({ length: rows }, () => []);
  }

  add(row: number, left: number, right: number, cost: number): void {
    const key = left * this.terms.length + right;
    let pair = this.numbers.get(key);
    if (pair === undefined) {
      this.numbers.set(key, (pair = this.numbers.size));
      this.pairs.push(left - this.lefts[0], right - this.rights[0]);
    }
    this.terms[row].push(pair, cost);
  }
}

/** The records of the runs of the rows in `order`, whose sources are vectors from `sources` on. */
function storeRuns(heap: Heap, terms: Terms, order: Iterable<number>, sources: Address): number[] {
  const runs: number[] = [];
  for (const row of order) {
    const list = terms[row];
    // The kernel takes four terms a step, so the first ones come again.
    const fields = (list.length + 7) & ~7;
    if (fields === 0) continue;
    const from = heap.reserve(fields * 4);
    const { u32 } = heap;
    for (let f = 0, at = from / 4; f < fields; f += 2) {
      u32[at++] = sources + list[f % list.length] * 16;
      u32[at++] = list[(f % list.length) + 1] * 0x10001;
    }
    runs.push(row, from, from + fields * 4);
  }
  return runs;
}

/** Returns where a list begins and ends. */
function storeList(heap: Heap, fields: readonly number[]): [from: Address, to: Address] {
  const from = heap.record(fields);
  return [from, from + fields.length * 4];
}

/** `units` make a nat. */
export function storeProgram(
  heap: Heap,
  rows: Rows,
  grammar: BoundingGrammar,
  units: number,
): Address {
  const { children, count, phraseRows } = rows;
  const joins = children.flatMap((lefts) =>
    children.map((rights) => new Join(count, lefts, rights)),
  );
  const [ofWords, ofPhrases] = [0, 1].map((): Terms => Array.from({ length: count }, () => []));
  grammar.forEachRule((row, left, right, nats) => {
    const cost = toUnits(nats, units);
    if (left >= 0) {
      joins[Number(left >= phraseRows) * 2 + Number(right >= phraseRows)].add(
        row,
        left,
        right,
        cost,
      );
      return;
    }
    ofWords[row].push(right, cost);
    if (right < phraseRows) ofPhrases[row].push(right, cost);
  });

  const cell = heap.reserve(count * 32, 64);
  const products = heap.reserve(Math.max(...joins.map(({ pairs }) => pairs.length)) * 8, 64);
  const records = joins.flatMap(({ lefts, rights, pairs, terms }) => [
    ...[...lefts, ...rights],
    ...storeList(heap, pairs),
    ...storeList(heap, storeRuns(heap, terms, terms.keys(), products)),
  ]);
  const order = [rows.bottoms, rows.everyTops, rows.tops, rows.anyTops].flatMap((layer) => [
    ...layer,
  ]);
  return heap.record([
    ...[phraseRows, count, ...storeList(heap, records)],
    ...[ofWords, ofPhrases].flatMap((terms) =>
      storeList(heap, storeRuns(heap, terms, order, cell)),
    ),
    ...[cell, products],
  ]);
}
