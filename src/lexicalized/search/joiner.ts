/** Finds the pairs of popped items that a binary rule joins, each pair once. */
import type { Item } from '../../search/agenda.js';
import { RIGHT, SIDES } from '../dependency/distance.js';
import type { Parts } from './items.js';
import { FAR, HEAD, ITEM, Neighbours, NEXT } from './neighbours.js';
import type { RuleIndex } from './rule-index.js';

/** `head` and `dependent` are the two items' own heads. */
export interface Pairing {
  rule: number;
  start: number;
  split: number;
  end: number;
  headItem: Item;
  head: number;
  dependentItem: Item;
  dependent: number;
}

export class Joiner {
  private readonly heads: Neighbours;
  private readonly dependents: Neighbours;
  private isGrouped = false;
  /** The one object that `join` is given, again and again. */
  private readonly pairing: Pairing = {
    ...{ rule: 0, start: 0, split: 0, end: 0 },
    ...{ headItem: 0, head: 0, dependentItem: 0, dependent: 0 },
  };

  constructor(
    private readonly rules: RuleIndex,
    private readonly join: (pairing: Pairing) => void,
  ) {
    this.heads = new Neighbours(rules.states);
    this.dependents = new Neighbours(rules.states);
  }

  /** With a number of heads, only items that have the same head are paired. */
  reset(words: number, heads?: number): void {
    this.isGrouped = heads !== undefined;
    this.heads.reset(words, heads ?? 1);
    this.dependents.reset(words, heads ?? 1);
  }

  /** Pairs an item as a rule's head child, or as its other one. If `isNew`, it then waits for more. */
  add(item: Item, parts: Parts, isHead: boolean, isNew: boolean): void {
    const { state, start, end, head } = parts;
    const { starts, rules, others } = isHead ? this.rules.byHead : this.rules.byDependent;
    const siblings = isHead ? this.dependents : this.heads;
    const { pairing } = this;
    const { blocks, pool } = siblings;
    const group = this.isGrouped ? head : 0;
    for (const side of SIDES) {
      const last = starts[2 * state + side + 1];
      let r = starts[2 * state + side];
      if (r === last) continue;
      const isLeft = (side === RIGHT) === isHead;
      const place = siblings.firstPlace((pairing.split = isLeft ? end : start), side);
      if (isNew) {
        const own = isHead ? this.heads : this.dependents;
        own.add(place + state, group, item, isLeft ? start : end, head);
      }
      for (; r < last; r++) {
        const block = blocks[place + others[r]];
        if (block === 0) continue;
        for (let entry = pool[block + group]; entry !== 0; entry = pool[entry + NEXT]) {
          pairing.rule = rules[r];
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
}
