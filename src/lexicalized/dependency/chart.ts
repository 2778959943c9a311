/** The dependency projection of a sentence, solved in O(n³) by kernels/lexicalized/dependency.ts. */
import {
  ChartRecord,
  HalvesRecord,
  SideRecord,
  link,
  type HalvesFields,
} from '../../wasm/generated/lexicalized.js';
import { Heap, paddedBytes, type Address } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import type { DependencyCosts } from './costs.js';
import { binOf, BINS, LEFT, RIGHT, SIDES, type Side } from './distance.js';

/** A vector that starts at a row's last entry reaches this far past it. */
const OVERHANG = 3;

export class DependencyChart {
  private readonly heap = new Heap();
  private readonly kernels = link(this.heap.memory);
  private readonly bottom = this.heap.top;
  private costs!: DependencyCosts;
  private record: Address = 0;
  private boundaryRow = 0;
  private headRow = 0;
  /** By side, the addresses of its inside tables. */
  private insides: HalvesFields[] = [];
  /** By side, the addresses of its outside tables. */
  private outsides: HalvesFields[] = [];

  /** The cost of the best dependency tree. */
  inside(costs: DependencyCosts): number {
    this.layOut((this.costs = costs));
    this.kernels.inside(this.record);
    return costs.roots.reduce((best, _, head) => Math.min(best, this.asRoot(head)), Infinity);
  }

  outside(): void {
    this.kernels.outside(this.record);
  }

  /**
   * A lower bound on the cost of completing a constituent, whose head has not yet stopped. Each
   * half's outside cost includes the other half, so either one less that half's inside is a bound.
   */
  outsideCost(head: number, start: number, end: number): number {
    const { insides, outsides } = this;
    return Math.max(
      this.half(outsides[LEFT].open, head, start) - this.half(insides[RIGHT].open, head, end),
      this.half(outsides[RIGHT].open, head, end) - this.half(insides[LEFT].open, head, start),
    );
  }

  /** The cost of the best tree around a dependent of `head` that covers these words. */
  attachedCost(head: number, start: number, end: number): number {
    const side = this.costs.heads.all[head].position < start ? RIGHT : LEFT;
    return (
      this.half(this.insides[side].open, head, side === RIGHT ? start : end) +
      this.half(this.outsides[side].open, head, side === RIGHT ? end : start)
    );
  }

  /** For each word of the best tree, its own head number, and the position of its head from 1. */
  best(): { chosen: number[]; heads: number[] } {
    const { all, firsts } = this.costs.heads;
    const chosen: number[] = [];
    const heads: number[] = [];
    const follow = (head: number, side: Side, boundary: number): void => {
      while (boundary !== all[head].position + side) {
        const [dependent, inner] = this.outermost(head, side, boundary);
        chosen[all[dependent].position] = dependent;
        heads[all[dependent].position] = all[head].position + 1;
        follow(dependent, side, boundary);
        follow(dependent, side === LEFT ? RIGHT : LEFT, (boundary = inner));
      }
    };
    const root = all.reduce((best, _, h) => (this.asRoot(h) < this.asRoot(best) ? h : best), 0);
    chosen[all[root].position] = root;
    heads[all[root].position] = 0;
    follow(root, LEFT, 0);
    follow(root, RIGHT, firsts.length - 1);
    return { chosen, heads };
  }

  /** The last dependent of the best half up to a boundary, and where that half ended before it. */
  private outermost(head: number, side: Side, boundary: number): [number, number] {
    const { heads, attachments } = this.costs;
    const [own, other] = [this.insides[side], this.insides[1 - side]];
    const word = heads.all[head].position;
    const linkCost = (d: number): number =>
      this.heap.f32[(own.links + head * this.headRow) / 4 + d];
    const dependent = cheapest(
      heads.firsts[Math.min(word + 1, boundary)],
      heads.firsts[Math.max(word, boundary)],
      (d) => linkCost(d) + this.half(own.closed, d, boundary),
    );
    const far = heads.all[dependent].position;
    const bins = (head * heads.all.length + dependent) * BINS;
    const inner = cheapest(
      Math.min(word, far) + 1,
      Math.max(word, far) + 1,
      (k) =>
        this.half(own.open, head, k) +
        this.half(other.closed, dependent, k) +
        attachments[bins + binOf(k - word)],
    );
    return [dependent, inner];
  }

  private asRoot(head: number): number {
    const { heads, roots } = this.costs;
    const right = this.half(this.insides[RIGHT].closed, head, heads.firsts.length - 1);
    return roots[head] + this.half(this.insides[LEFT].closed, head, 0) + right;
  }

  private half(table: Address, head: number, boundary: number): number {
    return this.heap.f32[((table + head * this.boundaryRow) >>> 2) + boundary];
  }

  private layOut({ heads: { all, firsts }, attachments, stops, roots }: DependencyCosts): void {
    const { heap } = this;
    const words = firsts.length - 1;
    heap.top = this.bottom;
    this.boundaryRow = paddedBytes(words + 1 + OVERHANG);
    this.headRow = paddedBytes(all.length + OVERHANG);
    const halves = (): HalvesFields => ({
      open: heap.reserve(all.length * this.boundaryRow),
      closed: heap.reserve(all.length * this.boundaryRow),
      ending: heap.reserve((words + 1) * this.headRow),
      links: heap.reserve(all.length * this.headRow),
    });
    this.insides = SIDES.map(halves);
    this.outsides = SIDES.map(halves);
    heap.f32.fill(Infinity, this.bottom / 4, heap.top / 4);

    const stopsAt = heap.copy(stops);
    const [left, right] = SIDES.map(
      (side) =>
        storeRecord(heap, SideRecord, {
          step: side === LEFT ? -1 : 1,
          stops: stopsAt + (side * stops.byteLength) / 2,
          inside: storeRecord(heap, HalvesRecord, this.insides[side]).at,
          outside: storeRecord(heap, HalvesRecord, this.outsides[side]).at,
        }).at,
    );
    const lanes = Array.from(
      { length: 2 * words + 1 + OVERHANG },
      (_, i) => 0x03020100 + 0x04040404 * binOf(i - words),
    );
    this.record = storeRecord(heap, ChartRecord, {
      words,
      heads: all.length,
      boundaryRow: this.boundaryRow,
      headRow: this.headRow,
      positions: heap.list(all.map((head) => head.position)),
      firsts: heap.list(firsts),
      attachments: heap.copy(attachments),
      roots: heap.copy(roots),
      lanes: heap.list(lanes) + 4 * words,
      left,
      right,
    }).at;
  }
}

function cheapest(from: number, to: number, costOf: (index: number) => number): number {
  let best = from;
  for (let index = from + 1; index < to; index++) if (costOf(index) < costOf(best)) best = index;
  return best;
}
