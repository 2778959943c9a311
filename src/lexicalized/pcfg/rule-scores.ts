/** Changes the scores of single rules in the dense pass's lists, which are slow to make anew. */
import type { DenseRules } from '../../chart/first/dense-rules.js';
import type { Backbone } from '../../grammar/backbone.js';
import {
  ExpansionRecord,
  GroupRecord,
  GroupRuleRecord,
  TagRuleRecord,
} from '../../wasm/generated/dense.js';
import type { Address, Heap } from '../../wasm/heap.js';

export class RuleScores {
  /** The address of the first rule's GroupRule. The others follow in order. */
  private readonly groupRules: Address;
  /** By rule, the address of its Expansion. */
  private readonly expansions: Uint32Array;
  /** By rule, the address of its TagRule, or 0 if it has none. */
  private readonly tagRules: Uint32Array;

  constructor(
    private readonly heap: Heap,
    { tags, parents, lefts, rights, binaries }: Backbone,
    lists: DenseRules,
  ) {
    /** Gives out the addresses of each list's records in turn, since each is in the rules' order. */
    const walk = (starts: Address, bytes: number) => {
      const taken: number[] = [];
      return (list: number): Address =>
        heap.u32[starts / 4 + list] + bytes * (taken[list] = (taken[list] ?? -1) + 1);
    };
    const nextExpansion = walk(lists.expansions, ExpansionRecord.BYTES);
    const nextTagRule = walk(lists.tagRules, TagRuleRecord.BYTES);
    this.groupRules = new GroupRecord(heap, lists.pairs).from;
    this.expansions = Uint32Array.from(parents, (parent, rule) =>
      nextExpansion(2 * parent + Number(rule >= binaries)),
    );
    this.tagRules = Uint32Array.from(lefts, (left, rule) => {
      if (rule >= binaries || Math.min(left, rights[rule]) >= tags) return 0;
      return nextTagRule(left < tags ? 2 * left : 2 * rights[rule] + 1);
    });
  }

  set(rule: number, score: number): void {
    const { heap } = this;
    new GroupRuleRecord(heap, this.groupRules + rule * GroupRuleRecord.BYTES).score = score;
    new ExpansionRecord(heap, this.expansions[rule]).score = score;
    if (this.tagRules[rule]) new TagRuleRecord(heap, this.tagRules[rule]).score = score;
  }
}
