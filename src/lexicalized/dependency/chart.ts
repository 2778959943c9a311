/** The dependency projection of a sentence, solved in O(n³) by kernels/lexicalized. */
import { PLAIN } from '../../wasm/binaries/lexicalized.js';
import { Heap, paddedBytes } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import { link } from '../../wasm/link.js';
import type { DependencyCosts } from './costs.js';
import { binOf, BINS, LEFT, RIGHT, SIDES, type Side } from './distance.js';

interface DependencyKernels {
  inside(chart: Address): void;
  outside(chart: Address): void;
}

/** One side's tables, in the order of the kernel's `Halves`. */
type Halves = [open: Address, closed: Address, ending: Address, links: Address];
const [OPEN, CLOSED, LINKS] = [0, 1, 3];

/** A vector that starts at a row's last entry reaches this far past it. */
const OVERHANG = 3;

export class DependencyChart {
  private readonly heap = new Heap();
  private readonly kernels = link<DependencyKernels>(PLAIN, this.heap.memory);
  private readonly bottom = this.heap.top;
  private costs!: DependencyCosts;
  private record: Address = 0;
  private boundaryRow = 0;
  private headRow = 0;
  /** By side. */
  private insides: Halves[] = [];
  private outsides: Halves[] = [];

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
      this.half(outsides[LEFT][OPEN], head, start) - this.half(insides[RIGHT][OPEN], head, end),
      this.half(outsides[RIGHT][OPEN], head, end) - this.half(insides[LEFT][OPEN], head, start),
    );
  }

  /** The cost of the best tree around a dependent of `head` that covers these words. */
  attachedCost(head: number, start: number, end: number): number {
    const side = this.costs.heads.all[head].position < start ? RIGHT : LEFT;
    return (
      this.half(this.insides[side][OPEN], head, side === RIGHT ? start : end) +
      this.half(this.outsides[side][OPEN], head, side === RIGHT ? end : start)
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
      this.heap.f32[(own[LINKS] + head * this.headRow) / 4 + d];
    const dependent = cheapest(
      heads.firsts[Math.min(word + 1, boundary)],
      heads.firsts[Math.max(word, boundary)],
      (d) => linkCost(d) + this.half(own[CLOSED], d, boundary),
    );
    const far = heads.all[dependent].position;
    const bins = (head * heads.all.length + dependent) * BINS;
    const inner = cheapest(
      Math.min(word, far) + 1,
      Math.max(word, far) + 1,
      (k) =>
        this.half(own[OPEN], head, k) +
        this.half(other[CLOSED], dependent, k) +
        attachments[bins + binOf(k - word)],
    );
    return [dependent, inner];
  }

  private asRoot(head: number): number {
    const { heads, roots } = this.costs;
    const right = this.half(this.insides[RIGHT][CLOSED], head, heads.firsts.length - 1);
    return roots[head] + this.half(this.insides[LEFT][CLOSED], head, 0) + right;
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
    const halves = (): Halves => [
      heap.reserve(all.length * this.boundaryRow),
      heap.reserve(all.length * this.boundaryRow),
      heap.reserve((words + 1) * this.headRow),
      heap.reserve(all.length * this.headRow),
    ];
    this.insides = SIDES.map(halves);
    this.outsides = SIDES.map(halves);
    heap.f32.fill(Infinity, this.bottom / 4, heap.top / 4);

    const stopsAt = heap.copy(stops);
    const sides = SIDES.map((side) =>
      heap.record([
        side === LEFT ? -1 : 1,
        stopsAt + (side * stops.byteLength) / 2,
        heap.record(this.insides[side]),
        heap.record(this.outsides[side]),
      ]),
    );
    const lanes = Array.from(
      { length: 2 * words + 1 + OVERHANG },
      (_, i) => 0x03020100 + 0x04040404 * binOf(i - words),
    );
    this.record = heap.record([
      ...[words, all.length, this.boundaryRow, this.headRow],
      ...[heap.record(all.map((head) => head.position)), heap.record(firsts)],
      ...[heap.copy(attachments), heap.copy(roots), heap.record(lanes) + 4 * words],
      ...sides,
    ]);
  }
}

function cheapest(from: number, to: number, costOf: (index: number) => number): number {
  let best = from;
  for (let index = from + 1; index < to; index++) if (costOf(index) < costOf(best)) best = index;
  return best;
}
