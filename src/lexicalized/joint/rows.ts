/**
 * The joint model's costs in one sentence, a row over all its heads at a time. Heads with one tag
 * share whatever the model has not seen their words do, so most entries need no look-up.
 */
import { extend, refine, type BackoffLevel } from '../backoff.js';
import { headsBeside } from '../dependency/costs.js';
import { LEFT, RIGHT, SIDES, type Side } from '../dependency/distance.js';
import type { Heads } from '../head-words.js';
import type { JointScorer } from './model.js';
import { toSteps } from './steps.js';

/** Where the model has seen a state's rules under the sentence's heads. */
interface RuleContexts {
  /** By tag, and then by head: its context, or -1. */
  contexts: Int32Array;
  /** The tags that have one. */
  tags: number[];
  /** The heads with those tags. */
  heads: number[];
}

export class CostRows {
  /** By tag: the rule's or the dependent's probability under that head tag. */
  private readonly chances: Float64Array;
  /** By tag: the probability of the dependent's word. */
  private readonly wordChances: Float64Array;
  /** By tag: the context of the dependent's word. */
  private readonly wordContexts: Int32Array;
  /** By tag: the cost for a head whose word adds nothing, in steps of the grid. */
  private readonly shared: Int32Array;
  /** The sentence's distinct tags. */
  private readonly tags: number[];
  /** By state. */
  private readonly ruleContexts = new Map<number, RuleContexts>();
  /** By 2 * state + side, the contexts of a dependent's tag: by tag, and then by head. */
  private readonly tagContexts = new Map<number, Int32Array>();

  constructor(
    private readonly scorer: JointScorer,
    private readonly heads: Heads,
  ) {
    const { length } = scorer.pcfg.tagLabels;
    [this.chances, this.wordChances] = [new Float64Array(length), new Float64Array(length)];
    [this.shared, this.wordContexts] = [new Int32Array(length), new Int32Array(length)];
    this.tags = [...new Set(heads.all.map(({ tag }) => tag))];
  }

  /** Writes a rule's cost under each head, from `row[at]` on. */
  rule(rule: number, row: Uint16Array, at: number): void {
    const { chances, shared } = this;
    const { all } = this.heads;
    const [tagged, lexical] = this.scorer.model.rules;
    const { contexts, tags, heads } = this.ruleContextsOf(this.scorer.pcfg.backbone.parents[rule]);
    const chance = this.scorer.ruleChances[rule];
    row.fill(toSteps(chance), at, at + all.length);
    for (const tag of tags) {
      chances[tag] = refine(tagged, contexts[tag], rule, chance);
      shared[tag] = toSteps(chances[tag]);
    }
    for (const head of heads) {
      const { tag } = all[head];
      const context = contexts[shared.length + head];
      row[at + head] =
        context < 0 ? shared[tag] : toSteps(refine(lexical, context, rule, chances[tag]));
    }
  }

  /** Writes the cost of attaching an edge, with this state and head, to each other word's heads. */
  attachment(state: number, dependent: number, row: Uint16Array, at: number): void {
    const { chances, wordChances, wordContexts, shared, scorer } = this;
    const { tags, words } = scorer.model;
    const { all } = this.heads;
    const { tag: own, key, likelihood, position } = all[dependent];
    const isWord = state < scorer.pcfg.backbone.tags;
    const byState = extend(words[0], 0, scorer.contexts.dependentKey(state, own));
    const word = refine(words[0], byState, key, likelihood);
    const anyHead = isWord ? 1 : refine(tags[0], extend(tags[0], 0, state), own, 1 / shared.length);
    for (const side of SIDES) {
      const contexts = this.tagContextsOf(state, side);
      const [from, to] = headsBeside(this.heads, position, side === LEFT ? RIGHT : LEFT);
      shared.fill(-1);
      for (let head = from; head < to; head++) {
        const { tag, lowerKey } = all[head];
        if (shared[tag] < 0) {
          chances[tag] = refine(tags[1], contexts[tag], own, anyHead);
          wordContexts[tag] = extend(words[1], byState, scorer.contexts.headKey(tag, side));
          wordChances[tag] = refine(words[1], wordContexts[tag], key, word);
          shared[tag] = toSteps(wordChances[tag] * chances[tag]);
        }
        const tagContext = contexts[shared.length + head];
        const wordContext = extend(words[2], wordContexts[tag], lowerKey);
        row[at + head] =
          tagContext < 0 && wordContext < 0
            ? shared[tag]
            : toSteps(
                refine(words[2], wordContext, key, wordChances[tag]) *
                  refine(tags[2], tagContext, own, chances[tag]),
              );
      }
    }
  }

  private ruleContextsOf(parent: number): RuleContexts {
    let known = this.ruleContexts.get(parent);
    if (known) return known;
    const { model, contexts: keys } = this.scorer;
    const [tagged, lexical] = model.rules;
    const { all } = this.heads;
    const contexts = this.listContexts(lexical, (tag) =>
      extend(tagged, 0, keys.parentKey(parent, tag)),
    );
    known = { contexts, tags: this.tags.filter((tag) => contexts[tag] >= 0), heads: [] };
    for (let head = 0; head < all.length; head++) {
      if (contexts[all[head].tag] >= 0) known.heads.push(head);
    }
    this.ruleContexts.set(parent, known);
    return known;
  }

  /** A word has no contexts here, since its state tells its tag. */
  private tagContextsOf(state: number, side: Side): Int32Array {
    let contexts = this.tagContexts.get(2 * state + side);
    if (contexts) return contexts;
    const { model, pcfg, contexts: keys } = this.scorer;
    const [first, tagged, lexical] = model.tags;
    const byState = state < pcfg.backbone.tags ? -1 : extend(first, 0, state);
    contexts = this.listContexts(lexical, (tag) =>
      extend(tagged, byState, keys.headKey(tag, side)),
    );
    this.tagContexts.set(2 * state + side, contexts);
    return contexts;
  }

  /** Each tag's context, and then those that the heads' words extend them to. */
  private listContexts(lexical: BackoffLevel, contextOf: (tag: number) => number): Int32Array {
    const { all } = this.heads;
    const { length } = this.shared;
    const contexts = new Int32Array(length + all.length);
    for (const tag of this.tags) contexts[tag] = contextOf(tag);
    all.forEach(({ tag, lowerKey }, head) => {
      contexts[length + head] = extend(lexical, contexts[tag], lowerKey);
    });
    return contexts;
  }
}
