/** A PCFG's rules, listed by each of the things that a search knows first. */
import { offsetsOf } from '../../grammar/backbone.js';
import { LEFT, RIGHT, type Side } from '../dependency/distance.js';
import type { Pcfg } from '../pcfg/pcfg.js';

/** Lists of rules, end to end. */
export interface RuleLists {
  /** By list, where it starts; and at last the number of rules. */
  starts: Uint32Array;
  /** Their numbers in the PCFG. */
  rules: Int32Array;
  /** For each of `rules`, the state that its index names. */
  others: Int32Array;
}

/** A binary rule's *side* is the one on which its dependent lies. */
export class RuleIndex {
  readonly states: number;
  readonly root: number;
  readonly parents: Int32Array;
  readonly binaries: number;
  /** Binary rules by 2 * head child + side, with the dependent child. */
  readonly byHead: RuleLists;
  /** Binary rules by 2 * dependent child + side, with the head child. */
  readonly byDependent: RuleLists;
  /** Unary rules by state, with the parent. */
  readonly byChild: RuleLists;

  constructor(readonly pcfg: Pick<Pcfg, 'backbone' | 'rightHeaded'>) {
    const { labels, tags, parents, rights, binaries } = pcfg.backbone;
    [this.states, this.root, this.parents, this.binaries] = [
      labels.length,
      tags,
      parents,
      binaries,
    ];
    const head = (rule: number): number => this.headChild(rule);
    const dependent = (rule: number): number => this.dependentChild(rule);
    this.byHead = this.list(0, binaries, (rule) => 2 * head(rule) + this.side(rule), dependent);
    this.byDependent = this.list(0, binaries, (r) => 2 * dependent(r) + this.side(r), head);
    this.byChild = this.list(
      binaries,
      parents.length,
      (rule) => rights[rule],
      (rule) => parents[rule],
    );
  }

  side(rule: number): Side {
    return this.pcfg.rightHeaded[rule] ? LEFT : RIGHT;
  }

  headChild(rule: number): number {
    const { lefts, rights } = this.pcfg.backbone;
    return rule >= this.binaries || this.side(rule) === LEFT ? rights[rule] : lefts[rule];
  }

  dependentChild(rule: number): number {
    const { lefts, rights } = this.pcfg.backbone;
    return this.side(rule) === LEFT ? lefts[rule] : rights[rule];
  }

  /** All rules by their parent, with the head child. */
  byParent(): RuleLists {
    const { parents } = this;
    return this.list(
      0,
      parents.length,
      (rule) => parents[rule],
      (rule) => this.headChild(rule),
    );
  }

  private list(
    from: number,
    to: number,
    listOf: (rule: number) => number,
    otherOf: (rule: number) => number,
  ): RuleLists {
    const sizes = new Int32Array(2 * this.states);
    for (let rule = from; rule < to; rule++) sizes[listOf(rule)]++;
    const starts = offsetsOf(sizes);
    const next = starts.slice();
    const rules = new Int32Array(to - from);
    for (let rule = from; rule < to; rule++) rules[next[listOf(rule)]++] = rule;
    return { starts, rules, others: rules.map(otherOf) };
  }
}
