/**
 * HA* over the PCFG projection: its inside and outside items share the agenda with the lexicalized
 * ones, each of which waits until its projection's outside item has popped. The dependency
 * projection stays a black box. Pauls and Klein 2009, sections 2.2 and 3.3.
 */
import { NONE, type Agenda, type Item } from '../../search/agenda.js';
import type { PcfgWord } from '../pcfg/words.js';
import {
  EdgeSearch,
  WAITING,
  type ScoredDerivation,
  type EdgeSearchOptions,
} from './edge-search.js';
import type { Estimate } from './estimate.js';
import { BOTTOM, INSIDE, keyOf, OUTSIDE, decodeKey, TOP, type DecodedKey } from './items.js';
import { Joiner, type ItemPair } from './joiner.js';
import type { RuleIndex, RuleLists } from './rule-index.js';
import type { SentenceCosts } from './sentence-costs.js';

export type PhraseWord = Pick<PcfgWord, 'states' | 'costs'>;

export interface PhraseLevel {
  /** By rule, its cost in the PCFG projection. */
  ruleCosts: Float32Array;
  /** Their states and costs in that projection. */
  words: readonly PhraseWord[];
  /** The cost of the best tree in the other projection, which every priority includes. */
  floor: number;
}

/** Ends a list of waiting items, in which 0 means that an item is on no list. */
const LAST = -1;

export class HierarchicalSearch extends EdgeSearch {
  private level!: PhraseLevel;
  private hasOutside = false;
  private readonly phraseJoiner: Joiner;
  private readonly byParent: RuleLists;

  constructor(agenda: Agenda, rules: RuleIndex, hooks: boolean) {
    super(agenda, rules, hooks);
    this.phraseJoiner = new Joiner(rules, (pairing) => this.joinPhrases(pairing));
    this.byParent = rules.byParent();
  }

  /** `estimate` is that of the dependency projection alone. */
  searchOver(
    level: PhraseLevel,
    costs: SentenceCosts,
    estimate: Estimate,
    options: EdgeSearchOptions,
  ): ScoredDerivation | null {
    this.level = level;
    return this.search(costs, estimate, options);
  }

  protected override begin(): void {
    this.hasOutside = false;
    this.phraseJoiner.reset(this.words);
    this.level.words.forEach(({ states, costs }, i) => {
      states.forEach((state, index) => this.pushInside(BOTTOM, state, i, i + 1, costs[index]));
    });
    super.begin();
  }

  protected override push(
    key: number,
    weight: number,
    priority: number,
    from: Item,
    dependent: Item,
    rule: number,
  ): void {
    const { agenda } = this;
    const { kind, state, start, end } = decodeKey(key);
    const outside = agenda.intern(keyOf(OUTSIDE + Math.min(kind, TOP), state, start, end));
    if (agenda.isPopped(outside)) {
      return super.push(key, weight, priority + agenda.weight(outside), from, dependent, rule);
    }
    const item = agenda.hold(key, weight, from, dependent, rule);
    if (item === NONE || agenda.field(item, WAITING) !== 0) return;
    agenda.setField(item, WAITING, agenda.field(outside, WAITING) || LAST);
    agenda.setField(outside, WAITING, item);
  }

  protected override expand(item: Item, parts: DecodedKey): void {
    if (parts.kind < INSIDE) super.expand(item, parts);
    else if (parts.kind === INSIDE + BOTTOM) this.raise(item, parts);
    else if (parts.kind === INSIDE + TOP) this.pair(item, parts);
    else {
      this.release(item);
      this.descend(item, parts);
    }
  }

  private pushInside(layer: number, state: number, start: number, end: number, cost: number): void {
    this.agenda.push(keyOf(INSIDE + layer, state, start, end), cost, cost + this.level.floor);
  }

  private pushOutside(inside: Item, cost: number): void {
    const { agenda } = this;
    const key = agenda.key(inside) + keyOf(OUTSIDE - INSIDE, 0, 0, 0);
    agenda.push(key, cost, cost + agenda.weight(inside) + this.level.floor);
  }

  /** The item if it has popped, and otherwise NONE. */
  private popped(kind: number, state: number, start: number, end: number): Item {
    if (kind >= OUTSIDE && !this.hasOutside) return NONE;
    const item = this.agenda.find(keyOf(kind, state, start, end));
    return this.agenda.isPopped(item) ? item : NONE;
  }

  private raise(item: Item, { state, start, end }: DecodedKey): void {
    const step = (parent: number, cost: number): void => {
      this.pushInside(TOP, parent, start, end, this.agenda.weight(item) + cost);
      const outside = this.popped(OUTSIDE + TOP, parent, start, end);
      if (outside !== NONE) this.pushOutside(item, this.agenda.weight(outside) + cost);
    };
    const { starts, rules, others } = this.rules.byChild;
    step(state, 0);
    for (let r = starts[state]; r < starts[state + 1]; r++) {
      step(others[r], this.level.ruleCosts[rules[r]]);
    }
  }

  private pair(item: Item, parts: DecodedKey): void {
    if (parts.state === this.rules.root && parts.end - parts.start === this.words) {
      this.hasOutside = true;
      this.pushOutside(item, 0);
    }
    this.phraseJoiner.add(item, parts, true, true);
    this.phraseJoiner.add(item, parts, false, true);
  }

  private joinPhrases({ rule, start, end, headItem, dependentItem }: ItemPair): void {
    const { agenda } = this;
    const [parent, cost] = [this.rules.parents[rule], this.level.ruleCosts[rule]];
    const children = agenda.weight(headItem) + agenda.weight(dependentItem);
    this.pushInside(BOTTOM, parent, start, end, cost + children);
    const outside = this.popped(OUTSIDE + BOTTOM, parent, start, end);
    if (outside !== NONE) this.pushOutsides(headItem, dependentItem, agenda.weight(outside) + cost);
  }

  private pushOutsides(one: Item, other: Item, cost: number): void {
    this.pushOutside(one, cost + this.agenda.weight(other));
    this.pushOutside(other, cost + this.agenda.weight(one));
  }

  /** Passes an outside cost down to the children whose inside items have popped already. */
  private descend(item: Item, { kind, state, start, end }: DecodedKey): void {
    const outside = this.agenda.weight(item);
    const toBottom = (child: number, cost: number): void => {
      const inside = this.popped(INSIDE + BOTTOM, child, start, end);
      if (inside !== NONE) this.pushOutside(inside, cost);
    };
    const isTop = kind === OUTSIDE + TOP;
    if (isTop) toBottom(state, outside);
    const { starts, rules, others: heads } = this.byParent;
    for (let r = starts[state]; r < starts[state + 1]; r++) {
      const rule = rules[r];
      const cost = outside + this.level.ruleCosts[rule];
      if (isTop !== rule >= this.rules.binaries) continue;
      if (isTop) toBottom(heads[r], cost);
      else this.descendBinary(rule, start, end, cost);
    }
  }

  private descendBinary(rule: number, start: number, end: number, cost: number): void {
    const { lefts, rights } = this.rules.pcfg.backbone;
    for (let split = start + 1; split < end; split++) {
      const left = this.popped(INSIDE + TOP, lefts[rule], start, split);
      const right = left === NONE ? NONE : this.popped(INSIDE + TOP, rights[rule], split, end);
      if (right !== NONE) this.pushOutsides(left, right, cost);
    }
  }

  private release(outside: Item): void {
    const { agenda } = this;
    for (let item = agenda.field(outside, WAITING); item > 0; item = agenda.field(item, WAITING)) {
      const { kind, state, head, start, end } = decodeKey(agenda.key(item));
      const rest =
        agenda.weight(outside) + this.estimate.dependencies(kind, state, head, start, end);
      agenda.requeue(item, agenda.weight(item) + rest);
    }
  }
}
