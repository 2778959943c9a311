/**
 * From extracted rules to a binary grammar, scored by relative frequency. Each distinct rule gives
 * one of its occurrences to a back-off form, whose steps remember only the parent's label, so that
 * they combine into rules that were never seen. A rule seen once exists only in that form.
 *
 * Given the words, it makes a lexicalized grammar: a word without a link stands in the rule above
 * it, and two linked words have a rule of their tag's, which does not back off.
 */
import { ROOT } from '../../tree/tree.js';
import { binarizeRule, type BinaryStep, type BinaryForm } from './binarize-rule.js';
import type { Bracket, RuleNode, TreeRule } from './extract-rules.js';
import {
  BOTH,
  costOf,
  LEAF,
  NO_TAG_LABEL,
  NOTHING,
  INTERMEDIATE,
  PHRASE,
  PRETERMINAL,
  RARE_WORD,
  BACKOFF,
  SOURCE,
  TARGET,
  type SynchronousGrammar,
} from '../grammar.js';
import { Numbering } from '../numbering.js';

interface RuleOccurrences {
  parent: number;
  /** Its binary form, or null if it has none. */
  step: BinaryForm | null;
  /** How often it was extracted. */
  count: number;
  /** How often it had each set of inner nodes, as JSON. */
  brackets: Map<string, number>;
}

interface BinaryRule {
  parent: number;
  left: number;
  right: number;
  inverted: boolean;
  count: number;
  brackets: Bracket[];
}

export interface CountedGrammar {
  grammar: SynchronousGrammar;
  /** By symbol, the word of a lexicalized grammar's leaf. */
  terminals: string[];
  /** By binary rule. An intermediate symbol's rule comes before any that uses it. */
  counts: number[];
  /** Distinct tree-to-tree rules. */
  treeRules: number;
  /** Those among them that have no binary form, and are left out. */
  unbinarizable: number;
}

export class RuleCounter {
  private readonly names = new Numbering();
  private readonly symbols: { label: string; sides: number; role: number; word: string }[] = [];
  private readonly seen = new Map<string, RuleOccurrences>();
  private readonly rules = new Map<string, BinaryRule>();

  /** A two-stage grammar's tags are numbered from 1. */
  constructor(tags: readonly string[] = []) {
    this.symbol(PHRASE, BOTH, ROOT);
    this.symbol(LEAF, TARGET, NO_TAG_LABEL);
    for (const tag of tags) for (const sides of [BOTH, SOURCE]) this.symbol(LEAF, sides, tag);
  }

  /** `words` are the pair's source and target words as terminals, for a lexicalized grammar. */
  add(rule: TreeRule, words?: readonly (readonly string[])[]): void {
    const targetLeaf = (k: number): number =>
      this.symbol(LEAF, TARGET, NO_TAG_LABEL, words?.[1][k]);
    const symbolOf = ({ positions, sides, label }: RuleNode): number => {
      if (!positions || !words) return this.symbol(positions ? LEAF : PHRASE, sides, label);
      const left = this.symbol(LEAF, SOURCE, label, words[0][positions[0]]);
      if (sides === SOURCE) return left;
      const link = { left, right: targetLeaf(positions[1]), inverted: false };
      return this.addSteps(link, 1, this.symbol(PRETERMINAL, BOTH, label)).parent;
    };
    const [parent, children] = [symbolOf(rule.parent), rule.children.map(symbolOf)];
    const unlinkedAt = (place: number): number => targetLeaf(rule.starts[place]);
    const target = rule.order.map((child, place) =>
      child === NOTHING ? -unlinkedAt(place) : child,
    );
    const key = `${parent} ${children.join()} ${target.join()}`;
    let seen = this.seen.get(key);
    if (!seen) {
      const step = binarizeRule(children, rule.order, unlinkedAt);
      seen = { parent, step, count: 0, brackets: new Map() };
      this.seen.set(key, seen);
    }
    const brackets = JSON.stringify(rule.brackets);
    seen.brackets.set(brackets, (seen.brackets.get(brackets) ?? 0) + 1);
    seen.count++;
  }

  finish(): CountedGrammar {
    const wordRules = this.rules.size;
    for (const seen of this.seen.values()) this.addBothForms(seen);
    const rules = [...this.rules.values()];
    const brackets = rules.flatMap((rule, r) =>
      rule.brackets.flatMap(([label, first, end]) => [
        r,
        this.symbol(PHRASE, BOTH, label),
        first,
        end,
      ]),
    );
    const totals = new Float64Array(this.symbols.length);
    for (const { parent, count } of rules) totals[parent] += count;
    return {
      grammar: {
        labels: this.symbols.map(({ label, role }) => (role === INTERMEDIATE ? '' : label)),
        sides: Uint8Array.from(this.symbols, ({ sides }) => sides),
        roles: Uint8Array.from(this.symbols, ({ role }) => role),
        parents: Int32Array.from(rules, ({ parent }) => parent),
        lefts: Int32Array.from(rules, ({ left }) => left),
        rights: Int32Array.from(rules, ({ right }) => right),
        costs: Float32Array.from(rules, ({ parent, count }) => costOf(count / totals[parent])),
        inverted: Uint8Array.from(rules, ({ inverted }) => Number(inverted)),
        brackets: Int32Array.from(brackets),
      },
      terminals: this.symbols.map(({ word }) => word),
      counts: rules.map(({ count }) => count),
      treeRules: this.seen.size + wordRules,
      unbinarizable: [...this.seen.values()].filter(({ step }) => step === null).length,
    };
  }

  private addBothForms({ parent, step, count, brackets }: RuleOccurrences): void {
    if (step === null) return;
    const { label, sides } = this.symbols[parent];
    this.addSteps(step, 1, parent, () => this.symbol(BACKOFF, sides, label));
    if (count === 1) return;
    const top = this.addSteps(step, count - 1, parent, (key) =>
      this.symbol(INTERMEDIATE, sides, key),
    );
    const [commonest] = [...brackets].reduce((best, next) => (next[1] > best[1] ? next : best));
    top.brackets = JSON.parse(commonest) as Bracket[];
  }

  /** `inner` gives the symbol of a step below the top, from a key of its children. */
  private addSteps(
    top: BinaryForm,
    count: number,
    parent: number,
    inner: (key: string) => number = () => parent,
  ): BinaryRule {
    const addJoin = (join: BinaryStep, symbol?: number): BinaryRule => {
      const [left, right] = [join.left, join.right].map((step) =>
        typeof step === 'number' ? step : addJoin(step).parent,
      );
      const { inverted } = join;
      const children = `${left} ${right} ${inverted}`;
      const parent = symbol ?? inner(children);
      const key = `${parent} ${children}`;
      const rule = this.rules.get(key) ?? { parent, left, right, inverted, count: 0, brackets: [] };
      rule.count += count;
      this.rules.set(key, rule);
      return rule;
    };
    return addJoin(
      typeof top === 'number' ? { left: top, right: NOTHING, inverted: false } : top,
      parent,
    );
  }

  private symbol(role: number, sides: number, label: string, word = RARE_WORD): number {
    const symbol = this.names.add(`${role}${sides}${label}\t${word}`);
    this.symbols[symbol] ??= { label, sides, role, word };
    return symbol;
  }
}
