/**
 * Best-first search for the best lexicalized tree. With a consistent estimate this is A*, and the
 * first goal to pop is optimal; with none it is uniform-cost search. Klein and Manning 2003,
 * section 4. Edges alone take O(n⁵) steps at worst, and with hooks O(n⁴).
 */
import { NONE, type Agenda, type AgendaOptions, type Item } from '../../search/agenda.js';
import { headsBeside } from '../dependency/costs.js';
import { LEFT, RIGHT, SIDES } from '../dependency/distance.js';
import type { PcfgDerivation } from '../pcfg/pcfg.js';
import type { Estimate } from './estimate.js';
import { BOTTOM, GOAL, HOOK, keyOf, decodeKey, TOP, widthOf, type DecodedKey } from './items.js';
import { Joiner, type ItemPair } from './joiner.js';
import type { RuleIndex } from './rule-index.js';
import type { SentenceCosts } from './sentence-costs.js';

export interface EdgeSearchOptions extends AgendaOptions {
  /**
   * For an estimate that may be too high: a tree is accepted only once nothing is left that comes
   * within this many nats of it.
   */
  margin?: number;
  /** An item is dropped unless it stays within the bound with this much for each word outside it. */
  perWord?: number;
}

export interface ScoredDerivation {
  /** In the PCFG's rules. */
  derivation: PcfgDerivation;
  /** Under the whole model, in nats. */
  cost: number;
}

/** An item's fields: 1 once it has been expanded, and one that HA* uses. */
const EXPANDED = 0;
export const WAITING = 1;

export class EdgeSearch {
  protected costs!: SentenceCosts;
  protected estimate!: Estimate;
  protected words = 0;
  private margin = 0;
  private perWord = 0;
  private readonly joiner: Joiner;

  constructor(
    protected readonly agenda: Agenda,
    protected readonly rules: RuleIndex,
    private readonly hooks: boolean,
  ) {
    this.joiner = new Joiner(rules, (pairing) => this.join(pairing));
  }

  /** Null if there is no tree within the bound, or if the agenda has `stopped`. */
  search(
    costs: SentenceCosts,
    estimate: Estimate,
    options: EdgeSearchOptions,
  ): ScoredDerivation | null {
    const { agenda } = this;
    [this.costs, this.estimate, this.words] = [costs, estimate, costs.heads.firsts.length - 1];
    this.margin = options.margin ?? 0;
    this.perWord = options.perWord ?? 0;
    agenda.start({ ...options, fields: 2 });
    let repeats = options.maxItems ?? Infinity;
    const heads = this.hooks ? costs.heads.all.length : undefined;
    this.joiner.reset(this.words, heads, estimate.survivors());
    this.begin();
    for (let item = agenda.pop(); item !== NONE; item = agenda.pop()) {
      const parts = decodeKey(agenda.key(item));
      if (parts.kind === GOAL) {
        return { derivation: this.read(agenda.left(item), []), cost: agenda.weight(item) };
      }
      // Repeated expansions store no item, and yet could go on for an exponential time.
      if (agenda.field(item, EXPANDED) > 0 && --repeats < 0) agenda.stopped = 'items';
      if (agenda.stopped) break;
      this.expand(item, parts);
    }
    return null;
  }

  protected begin(): void {
    this.costs.heads.all.forEach(({ position, states }, head) => {
      states.forEach((state, index) => {
        const rest = this.estimate.dependencies(BOTTOM, state, head, position, position + 1);
        const weight = this.costs.word(head, index);
        const key = keyOf(BOTTOM, state, position, position + 1, head);
        const phrases = this.estimate.phrases(BOTTOM, state, position, position + 1);
        this.push(key, weight, weight + rest + phrases, NONE, NONE, ~state);
      });
    });
  }

  /** `from` is the head child or the only antecedent. */
  protected push(
    key: number,
    weight: number,
    priority: number,
    from: Item,
    dependent: Item,
    rule: number,
  ): void {
    if (priority + this.perWord * (this.words - widthOf(key)) > this.agenda.bound) return;
    this.agenda.push(key, weight, priority, from, dependent, rule);
  }

  protected expand(item: Item, parts: DecodedKey): void {
    const { agenda, joiner } = this;
    const isNew = agenda.field(item, EXPANDED) === 0;
    agenda.setField(item, EXPANDED, 1);
    if (parts.kind === HOOK) return joiner.add(item, parts, false, isNew);
    if (parts.kind === BOTTOM) this.applyUnaries(item, parts);
    if (parts.state === this.rules.root) return this.finish(item, parts);
    joiner.add(item, parts, true, isNew);
    if (this.hooks) this.makeHooks(item, parts);
    else joiner.add(item, parts, false, isNew);
  }

  private finish(item: Item, { start, end, head }: DecodedKey): void {
    if (end - start < this.words) return;
    const weight = this.agenda.weight(item) + this.costs.root(head);
    this.agenda.push(keyOf(GOAL, 0, 0, 0), weight, weight + this.margin, item);
    this.agenda.bound = Math.min(this.agenda.bound, weight + this.margin);
  }

  private applyUnaries(item: Item, { state, start, end, head }: DecodedKey): void {
    const { starts, rules, others: parents } = this.rules.byChild;

    for (let r = starts[state]; r < starts[state + 1]; r++) {
      const phrases = this.estimate.phrases(TOP, parents[r], start, end);
      if (phrases === Infinity) continue;
      const rest = this.estimate.dependencies(TOP, parents[r], head, start, end);
      const weight = this.agenda.weight(item) + this.costs.rule(rules[r], head);
      const key = keyOf(TOP, parents[r], start, end, head);
      this.push(key, weight, weight + rest + phrases, item, NONE, rules[r]);
    }
  }

  private makeHooks(item: Item, { state, start, end, head: dependent }: DecodedKey): void {
    const { agenda, costs, estimate } = this;
    const { starts } = this.rules.byDependent;
    const phrases = estimate.phrases(TOP, state, start, end);
    const outside = this.perWord * (this.words - end + start);
    for (const side of SIDES) {
      if (starts[2 * state + side] === starts[2 * state + side + 1]) continue;
      const [from, to] =
        side === RIGHT
          ? headsBeside(costs.heads, start, LEFT)
          : headsBeside(costs.heads, end - 1, RIGHT);
      for (let head = from; head < to; head++) {
        const rest = phrases + estimate.dependencies(HOOK, state, head, start, end);
        if (agenda.weight(item) + rest + outside > agenda.bound) continue;
        const weight = agenda.weight(item) + costs.attach(head, dependent, state, start, end);
        this.push(keyOf(HOOK, state, start, end, head), weight, weight + rest, item, NONE, 0);
      }
    }
  }

  private join(pairing: ItemPair): void {
    const { agenda, costs, estimate, rules } = this;
    const { rule, start, split, end, headItem, head, dependentItem } = pairing;
    const parent = rules.parents[rule];
    let rest = estimate.phrases(BOTTOM, parent, start, end);
    if (rest === Infinity) return;
    rest += estimate.dependencies(BOTTOM, parent, head, start, end);
    // No cost is negative, and each is slow to look up, so the bound is tried before each.
    const room = agenda.bound - rest - this.perWord * (this.words - end + start);
    let weight = agenda.weight(headItem) + agenda.weight(dependentItem);
    if (weight > room || (weight += costs.rule(rule, head)) > room) return;
    if (!this.hooks) {
      const state = rules.dependentChild(rule);
      weight +=
        rules.side(rule) === RIGHT
          ? costs.attach(head, pairing.dependent, state, split, end)
          : costs.attach(head, pairing.dependent, state, start, split);
    }
    const key = keyOf(BOTTOM, parent, start, end, head);
    this.push(key, weight, weight + rest, headItem, dependentItem, rule);
  }

  private read(item: Item, derivation: PcfgDerivation): PcfgDerivation {
    const { agenda } = this;
    const children = [agenda.left(item), agenda.right(item)].filter((child) => child !== NONE);
    const rule = agenda.rule(item);
    if (children.length === 2 && this.rules.side(rule) === LEFT) children.reverse();
    for (const child of children) this.read(child, derivation);
    if (decodeKey(agenda.key(item)).kind !== HOOK) derivation.push(rule);
    return derivation;
  }
}
