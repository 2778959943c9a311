/** Popped items that wait at a boundary for a sibling, in linked lists. */
import type { Item } from '../../search/agenda.js';

/** The fields of an entry. FAR is the item's other boundary. */
export const [NEXT, ITEM, FAR, HEAD] = [0, 1, 2, 3];
const ENTRY = 4;

/** A *place* is a boundary, a side and a state. It has a list for each of some number of groups. */
export class Neighbours {
  /** Entries, and blocks with the first entry of each of a place's lists. 0 stands for none. */
  pool = new Int32Array(1 << 12);
  /** Each place's block. */
  blocks = new Int32Array(0);
  private readonly touched: number[] = [];
  private used = 1;
  private groups = 1;

  constructor(private readonly states: number) {}

  reset(words: number, groups: number): void {
    for (const place of this.touched) this.blocks[place] = 0;
    const places = this.firstPlace(words + 1, 0);
    if (this.blocks.length < places) this.blocks = new Int32Array(places);
    this.touched.length = 0;
    this.used = 1;
    this.groups = groups;
  }

  /** Add a state to this to get its place. */
  firstPlace(boundary: number, side: number): number {
    return (2 * boundary + side) * this.states;
  }

  add(place: number, group: number, item: Item, far: number, head: number): void {
    if (this.blocks[place] === 0) {
      const block = (this.blocks[place] = this.allocate(this.groups));
      for (let list = block; list < this.used; list++) this.pool[list] = 0;
      this.touched.push(place);
    }
    const entry = this.allocate(ENTRY);
    const { pool } = this;
    const list = this.blocks[place] + group;
    pool[entry + NEXT] = pool[list];
    pool[entry + ITEM] = item;
    pool[entry + FAR] = far;
    pool[entry + HEAD] = head;
    pool[list] = entry;
  }

  private allocate(size: number): number {
    if (this.used + size > this.pool.length) {
      const larger = new Int32Array(2 * (this.used + size));
      larger.set(this.pool);
      this.pool = larger;
    }
    return (this.used += size) - size;
  }
}
