/** Finds the pairs of popped items that a binary rule joins, each pair once. */
import type { Item } from '../../search/agenda.js';
import { RIGHT, SIDES } from '../dependency/distance.js';
import type { DecodedKey } from './items.js';
import { FAR, HEAD, ITEM, Neighbours, NEXT } from './neighbours.js';
import type { RuleIndex } from './rule-index.js';

/** Two neighbouring items, and a rule that joins them. */
export interface ItemPair {
  /** A binary rule. */
  rule: number;
  /** The first word of the left item. */
  start: number;
  /** Where the two meet. */
  split: number;
  /** The word after the last of the right item. */
  end: number;
  /** The item that is the head child. */
  headItem: Item;
  /** That item's own head. */
  head: number;
  /** The other item. */
  dependentItem: Item;
  /** That item's own head. */
  dependent: number;
}

export class Joiner {
  private readonly heads: Neighbours;
  private readonly dependents: Neighbours;
  private isGrouped = false;
  private survivors?: Uint8Array;
  /** What `usableRules` has found in this search. */
  private readonly usable = new Map<number, number[]>();
  /** The one object that `join` is given, again and again. */
  private readonly pairing: ItemPair = {
    ...{ rule: 0, start: 0, split: 0, end: 0 },
    ...{ headItem: 0, head: 0, dependentItem: 0, dependent: 0 },
  };

  constructor(
    private readonly rules: RuleIndex,
    private readonly join: (pairing: ItemPair) => void,
  ) {
    this.heads = new Neighbours(rules.states);
    this.dependents = new Neighbours(rules.states);
  }

  /**
   * With a number of heads, only items that have the same head are paired. With `survivors`, a rule
   * is used only if they include its states.
   */
  reset(words: number, heads?: number, survivors?: Uint8Array): void {
    this.survivors = survivors;
    this.usable.clear();
    this.isGrouped = heads !== undefined;
    this.heads.reset(words, heads ?? 1);
    this.dependents.reset(words, heads ?? 1);
  }

  /** Pairs an item as a rule's head child, or as its other one. If `isNew`, it then waits for more. */
  add(item: Item, parts: DecodedKey, isHead: boolean, isNew: boolean): void {
    const { state, start, end, head } = parts;
    const siblings = isHead ? this.dependents : this.heads;
    const { pairing } = this;
    const { blocks, pool } = siblings;
    const group = this.isGrouped ? head : 0;
    for (const side of SIDES) {
      const usable = this.usableRules(2 * state + side, isHead);
      if (usable.length === 0) continue;
      const isLeft = (side === RIGHT) === isHead;
      const place = siblings.firstPlace((pairing.split = isLeft ? end : start), side);
      if (isNew) {
        const own = isHead ? this.heads : this.dependents;
        own.add(place + state, group, item, isLeft ? start : end, head);
      }
      for (let r = 0; r < usable.length; r += 2) {
        const block = blocks[place + usable[r + 1]];
        if (block === 0) continue;
        for (let entry = pool[block + group]; entry !== 0; entry = pool[entry + NEXT]) {
          pairing.rule = usable[r];
          pairing.start = isLeft ? start : pool[entry + FAR];
          pairing.end = isLeft ? pool[entry + FAR] : end;
          pairing.headItem = isHead ? item : pool[entry + ITEM];
          pairing.head = isHead ? head : pool[entry + HEAD];
          pairing.dependentItem = isHead ? pool[entry + ITEM] : item;
          pairing.dependent = isHead ? pool[entry + HEAD] : head;
          this.join(pairing);
        }
      }
    }
  }

  /** The surviving rules of one of the index's lists, each followed by its other child. */
  private usableRules(list: number, isHead: boolean): number[] {
    const key = 2 * list + Number(isHead);
    let usable = this.usable.get(key);
    if (usable) return usable;
    this.usable.set(key, (usable = []));
    const { survivors } = this;
    const { starts, rules, others } = isHead ? this.rules.byHead : this.rules.byDependent;
    for (let r = starts[list]; r < starts[list + 1]; r++) {
      if (survivors && !(survivors[others[r]] && survivors[this.rules.parents[rules[r]]])) continue;
      usable.push(rules[r], others[r]);
    }
    return usable;
  }
}
