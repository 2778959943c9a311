/** Lays out a bounding grammar for the kernels, in the records of kernels/exact/records.ts. */
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import type { BoundingGrammar } from './bounding-grammar.js';
import type { Rows } from './rows.js';

/** The saturated cost: this much or more, and perhaps impossible. */
export const NEVER = 65535;

const TERM_BYTES = 8;

/** Rounds down, so a sum of these never exceeds `units` times the sum of the costs. */
export function toUnits(cost: number, units: number): number {
  return cost === Infinity ? NEVER : Math.min(NEVER, Math.max(0, Math.floor(cost * units)));
}

/** A list of 32-bit integers that grows. */
class Fields {
  values = new Int32Array(1024);
  length = 0;

  push(row: number, source: number, cost: number): void {
    if (this.length + 3 > this.values.length) {
      const { values } = this;
      (this.values = new Int32Array(values.length * 4)).set(values);
    }
    this.values[this.length++] = row;
    this.values[this.length++] = source;
    this.values[this.length++] = cost;
  }
}

/** Rules as row, source and cost; and by the number of a source, the address of its vector. */
interface Terms {
  fields: Fields;
  sources: Uint32Array;
}

/** The binary rules whose children are of the same kinds. Their sources are pairs of children. */
class Join implements Terms {
  readonly fields = new Fields();
  sources = new Uint32Array(0);
  /** By left * rows + right, the pair's number. A column's rules come together. */
  private readonly pairs = new Map<number, number>();
  private readonly last = { key: -1, pair: -1 };

  constructor(private readonly rows: number) {}

  add(row: number, left: number, right: number, cost: number): void {
    const { last, pairs } = this;
    const key = left * this.rows + right;
    if (key !== last.key) {
      last.key = key;
      last.pair = pairs.get(key) ?? pairs.size;
      pairs.set(key, last.pair);
    }
    this.fields.push(row, last.pair, cost);
  }

  /** Returns the fields of its record, up to `products`. */
  storeFans(heap: Heap, [firstLeft, firstRight]: readonly number[]): number[] {
    const keys = Float64Array.from(this.pairs.keys()).sort();
    const fans: number[] = [];
    const places = new Uint32Array(keys.length);
    let [lefts, rights, lane] = [0, 0, 4];
    for (const key of keys) {
      const left = Math.floor(key / this.rows) - firstLeft;
      const right = (key % this.rows) - firstRight;
      if (lane === 4 || left !== lefts - 1) {
        fans.push(left, right, right, right, right);
        lane = 0;
      }
      fans[fans.length - 4 + lane] = right;
      places[this.pairs.get(key)!] = (fans.length / 5 - 1) * 4 + lane++;
      lefts = left + 1;
      rights = Math.max(rights, right + 1);
    }
    const products = heap.reserve((fans.length / 5) * 64, 64);
    this.sources = places.map((place) => products + place * 16);
    return [firstLeft, lefts, firstRight, rights, ...storeList(heap, fans), products];
  }
}

/** Returns where a list begins and ends. */
function storeList(heap: Heap, fields: readonly number[]): [from: Address, to: Address] {
  const from = heap.record(fields);
  return [from, from + fields.length * 4];
}

/**
 * Stores terms by row, and within a row by part. Returns the list of the runs that are not empty,
 * in the rows' `order`; and for each part, the address of a run for each row in that order.
 */
function storeRuns(
  heap: Heap,
  parts: readonly Terms[],
  order: readonly number[],
): { list: [Address, Address]; byPart: Address[] } {
  // These count a row's terms at first, and later say where its next one goes.
  const nexts = parts.map(({ fields: { values, length } }) => {
    const counts = new Uint32Array(order.length);
    for (let f = 0; f < length; f += 3) counts[values[f]]++;
    return counts;
  });
  const terms = parts.reduce((sum, { fields }) => sum + fields.length / 3, 0);
  let at = heap.reserve((terms + 3 * order.length) * TERM_BYTES);
  const whole: number[] = [];
  const byPart = parts.map((): number[] => []);
  for (const row of order) {
    const from = at;
    nexts.forEach((next, part) => {
      const start = at;
      at += next[row] * TERM_BYTES;
      next[row] = start;
      byPart[part].push(row, start, at);
    });
    if (at > from) whole.push(row, from, at);
    at += -(at - from) & (4 * TERM_BYTES - 1);
  }
  const { u32 } = heap;
  parts.forEach(({ fields: { values, length }, sources }, part) => {
    const next = nexts[part];
    for (let f = 0; f < length; next[values[f]] += TERM_BYTES, f += 3) {
      u32[next[values[f]] >>> 2] = sources[values[f + 1]];
      u32[(next[values[f]] >>> 2) + 1] = values[f + 2] * 0x10001;
    }
  });
  // The inside pass takes four terms a step, so a run's last one comes again.
  for (let r = 0; r < whole.length; r += 3) {
    for (; (whole[r + 2] - whole[r + 1]) % (4 * TERM_BYTES) > 0; whole[r + 2] += TERM_BYTES) {
      u32.copyWithin(whole[r + 2] / 4, whole[r + 2] / 4 - 2, whole[r + 2] / 4);
    }
  }
  return { list: storeList(heap, whole), byPart: byPart.map((runs) => heap.record(runs)) };
}

/** `units` make a nat. */
export function storeProgram(
  heap: Heap,
  rows: Rows,
  grammar: BoundingGrammar,
  units: number,
): Address {
  const { children, count, phraseRows } = rows;
  const joins = Array.from({ length: 4 }, () => new Join(count));
  const [ofWords, ofPhrases] = [new Fields(), new Fields()];
  grammar.forEachRule((row, left, right, nats) => {
    const cost = toUnits(nats, units);
    const isTag = right >= phraseRows ? 1 : 0;
    if (left >= 0) return joins[left >= phraseRows ? 2 + isTag : isTag].add(row, left, right, cost);
    ofWords.push(row, right, cost);
    if (!isTag) ofPhrases.push(row, right, cost);
  });

  const cell = heap.reserve(count * 32, 64);
  const fans = joins.map((join, j) =>
    join.storeFans(heap, [children[j >> 1][0], children[j & 1][0]]),
  );
  const phrases = Array.from({ length: phraseRows }, (_, row) => row);
  const binaries = [joins.slice(3), joins.slice(0, 3)].map((some) =>
    storeRuns(heap, some, phrases),
  );
  const runs = [...binaries[1].byPart, ...binaries[0].byPart];
  const { everyBottoms, bottoms, everyTops, tops, anyTops } = rows;
  const order = [...everyBottoms, ...bottoms, ...everyTops, ...tops, ...anyTops];
  const sources = new Uint32Array(count).map((_, row) => cell + row * 16);
  const unaries = [ofWords, ofPhrases].map((fields) =>
    storeRuns(heap, [{ fields, sources }], order),
  );
  return heap.record([
    ...[
      phraseRows,
      count,
      ...storeList(
        heap,
        fans.flatMap((fields, j) => [...fields, runs[j]]),
      ),
    ],
    ...[...binaries, ...unaries].flatMap(({ list }) => list),
    cell,
  ]);
}
