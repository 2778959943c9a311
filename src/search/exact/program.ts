/** Lays out a bounding grammar for the kernels, in the records of kernels/exact/records.ts. */
import type { Address, Heap } from '../../wasm/heap.js';
import type { BoundingGrammar } from './bounding-grammar.js';
import type { BoundRows } from './rows.js';
import {
  FanRecord,
  JoinRecord,
  ProgramRecord,
  RunRecord,
  TermRecord,
  type FanFields,
  type JoinFields,
  type RunFields,
} from '../../wasm/generated/exact.js';
import { storeRecord, storeRecords, type Range } from '../../wasm/records.js';

/** The saturated cost: this much or more, and perhaps impossible. */
export const NEVER = 65535;

const LANES = ['first', 'second', 'third', 'fourth'] as const;

/** Rounds down, so a sum of these never exceeds `units` times the sum of the costs. */
export function toUnits(cost: number, units: number): number {
  return cost === Infinity ? NEVER : Math.min(NEVER, Math.max(0, Math.floor(cost * units)));
}

/** A growing list of rules, each as three 32-bit integers. */
class TermList {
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

/** Rules that have not been stored yet. */
interface Terms {
  /** For each rule: its row, the number of its source, and its cost. */
  fields: TermList;
  /** By the number of a source, the address of its vector. */
  sources: Uint32Array;
}

/** The binary rules whose children are of the same kinds. Their sources are pairs of children. */
class Join implements Terms {
  readonly fields = new TermList();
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

  storeFans(heap: Heap, [firstLeft, firstRight]: readonly number[]): Omit<JoinFields, 'runs'> {
    const keys = Float64Array.from(this.pairs.keys()).sort();
    const fans: FanFields[] = [];
    const places = new Uint32Array(keys.length);
    let [lefts, rights, lane] = [0, 0, 4];
    for (const key of keys) {
      const left = Math.floor(key / this.rows) - firstLeft;
      const right = (key % this.rows) - firstRight;
      if (lane === 4 || left !== lefts - 1) {
        fans.push({ left, first: right, second: right, third: right, fourth: right });
        lane = 0;
      }
      fans[fans.length - 1][LANES[lane]] = right;
      places[this.pairs.get(key)!] = (fans.length - 1) * 4 + lane++;
      lefts = left + 1;
      rights = Math.max(rights, right + 1);
    }
    const products = heap.reserve(fans.length * 64, 64);
    this.sources = places.map((place) => products + place * 16);
    const [from, to] = storeRecords(heap, FanRecord, fans);
    return {
      leftRow: firstLeft,
      leftRows: lefts,
      rightRow: firstRight,
      rightRows: rights,
      fans: from,
      fansEnd: to,
      products,
    };
  }
}

/**
 * Stores terms by row, and within a row by part. Returns the list of the runs that are not empty,
 * in the rows' `order`; and for each part, the address of a run for each row in that order.
 */
function storeRuns(
  heap: Heap,
  parts: readonly Terms[],
  order: readonly number[],
): { list: Range; byPart: Address[] } {
  // These count a row's terms at first, and later say where its next one goes.
  const nexts = parts.map(({ fields: { values, length } }) => {
    const counts = new Uint32Array(order.length);
    for (let f = 0; f < length; f += 3) counts[values[f]]++;
    return counts;
  });
  const terms = parts.reduce((sum, { fields }) => sum + fields.length / 3, 0);
  let at = heap.reserve((terms + 3 * order.length) * TermRecord.BYTES);
  const whole: RunFields[] = [];
  const byPart = parts.map((): RunFields[] => []);
  for (const row of order) {
    const from = at;
    nexts.forEach((next, part) => {
      const start = at;
      at += next[row] * TermRecord.BYTES;
      next[row] = start;
      byPart[part].push({ row, from: start, to: at });
    });
    if (at > from) whole.push({ row, from, to: at });
    at += -(at - from) & (4 * TermRecord.BYTES - 1);
  }
  const term = new TermRecord(heap);
  parts.forEach(({ fields: { values, length }, sources }, part) => {
    const next = nexts[part];
    for (let f = 0; f < length; next[values[f]] += TermRecord.BYTES, f += 3) {
      term.at = next[values[f]];
      term.source = sources[values[f + 1]];
      term.cost = values[f + 2] * 0x10001;
    }
  });
  // The inside pass takes four terms a step, so a run's last one comes again.
  for (const run of whole) {
    for (; (run.to - run.from) % (4 * TermRecord.BYTES) > 0; run.to += TermRecord.BYTES) {
      heap.u8.copyWithin(run.to, run.to - TermRecord.BYTES, run.to);
    }
  }
  return {
    list: storeRecords(heap, RunRecord, whole),
    byPart: byPart.map((runs) => storeRecords(heap, RunRecord, runs)[0]),
  };
}

/** `units` make a nat. */
export function storeProgram(
  heap: Heap,
  rows: BoundRows,
  grammar: BoundingGrammar,
  units: number,
): Address {
  const { children, count, phraseRows } = rows;
  const joins = Array.from({ length: 4 }, () => new Join(count));
  const [ofWords, ofPhrases] = [new TermList(), new TermList()];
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
  const stored = storeRecords(
    heap,
    JoinRecord,
    fans.map((join, j) => ({ ...join, runs: runs[j] })),
  );
  return storeRecord(heap, ProgramRecord, {
    phraseRows,
    rows: count,
    joins: stored[0],
    joinsEnd: stored[1],
    tagPairRuns: binaries[0].list[0],
    tagPairRunsEnd: binaries[0].list[1],
    binaryRuns: binaries[1].list[0],
    binaryRunsEnd: binaries[1].list[1],
    wordRuns: unaries[0].list[0],
    wordRunsEnd: unaries[0].list[1],
    phraseRuns: unaries[1].list[0],
    phraseRunsEnd: unaries[1].list[1],
    cell,
  }).at;
}
