/**
 * The non-factored model. With head (t, h), and a dependent of state Z with head (t', h'):
 *
 *   P(Y Z | X, t, h) P(t' | Z, t, h) P(h' | t', Z, t, h)
 *
 * Each factor forgets the head word first. Haghighi, DeNero and Klein 2007, equation 7.
 */
import { Events, pathOf, probability, sample, type Backoff } from '../backoff.js';
import { LEFT, RIGHT, type Side } from '../dependency/distance.js';
import { rootWord } from '../dependency/model.js';
import type { TaggedWord, ScoredWord } from '../head-words.js';
import type { LocalConfiguration, LocalModel } from '../learned/configurations.js';
import { toCost, type Pcfg } from '../pcfg/pcfg.js';
import type { RuleIndex } from '../search/rule-index.js';
import type { SentenceCosts } from '../search/sentence-costs.js';
import type { Heads } from '../head-words.js';

export interface JointModel {
  /** P(Y Z | X, t, h). Its base is the PCFG. */
  rules: Backoff;
  /** P(t' | Z, t, h). Its base is uniform. */
  tags: Backoff;
  /** P(h' | t', Z, t, h). Its base is the lexicon. */
  words: Backoff;
  /** P(t | X), which is no factor: the heuristic uses it. */
  headTags: Backoff;
}

/** Tuned on masc/dev. */
const TRUSTS = { rules: [2, 5], tags: [1, 3, 5], words: [8, 8, 8], headTags: [0.3] };

/** The keys of the three factors' contexts. */
class Contexts {
  private readonly tagCount: number;
  private readonly states: number;

  constructor({ tagLabels, backbone }: Pcfg) {
    this.tagCount = tagLabels.length;
    this.states = backbone.labels.length;
  }

  rule(parent: number, head: TaggedWord): number[] {
    return [this.parentKey(parent, head.tag), head.lowerKey];
  }

  tag(head: TaggedWord, side: Side, state: number): number[] {
    return [state, this.headKey(head.tag, side), head.lowerKey];
  }

  word(head: TaggedWord, side: Side, state: number, tag: number): number[] {
    return [this.dependentKey(state, tag), this.headKey(head.tag, side), head.lowerKey];
  }

  parentKey(parent: number, tag: number): number {
    return parent * this.tagCount + tag;
  }

  tagOfParentKey(key: number): number {
    return key % this.tagCount;
  }

  headKey(tag: number, side: Side): number {
    return 2 * tag + side;
  }

  dependentKey(state: number, tag: number): number {
    return tag * this.states + state;
  }

  readDependentKey(key: number): { state: number; tag: number } {
    return { state: key % this.states, tag: Math.floor(key / this.states) };
  }
}

export function countJoint(
  configurations: Iterable<LocalConfiguration>,
  pcfg: Pcfg,
  index: RuleIndex,
): JointModel {
  const contexts = new Contexts(pcfg);
  const rules = new Events(TRUSTS.rules);
  const tags = new Events(TRUSTS.tags);
  const words = new Events(TRUSTS.words);
  const headTags = new Events(TRUSTS.headTags);
  for (const { rule, head, side, state, dependent } of configurations) {
    if (rule >= 0) {
      rules.add(contexts.rule(index.parents[rule], head), rule);
      headTags.add([index.parents[rule]], head.tag);
    }
    if (!dependent) continue;
    if (state >= index.root) tags.add(contexts.tag(head, side, state), dependent.tag);
    words.add(contexts.word(head, side, state, dependent.tag), dependent.key);
  }
  return {
    rules: rules.count(),
    tags: tags.count(),
    words: words.count(),
    headTags: headTags.count(),
  };
}

export class JointScorer implements LocalModel {
  readonly contexts: Contexts;
  /** By rule, in the PCFG. */
  readonly ruleChances: Float32Array;
  /** By state: how many rules it has. */
  private readonly ruleCounts: Int32Array;
  /** By state, then by tag; made when first needed. */
  private readonly headTagCosts: (Float32Array | undefined)[];

  constructor(
    readonly model: JointModel,
    readonly pcfg: Pcfg,
  ) {
    this.contexts = new Contexts(pcfg);
    this.ruleChances = pcfg.costs.map((cost) => Math.exp(-cost));
    this.ruleCounts = new Int32Array(pcfg.backbone.labels.length);
    for (const parent of pcfg.backbone.parents) this.ruleCounts[parent]++;
    this.headTagCosts = pcfg.backbone.labels.map(() => undefined);
  }

  costsOf(heads: Heads): SentenceCosts {
    const { all } = heads;
    const root = rootWord(this.pcfg.tagLabels.length);
    const [rules, attachments] = [0, 1].map(() => all.map(() => new Map<number, number>()));
    const keep = (known: Map<number, number>, key: number, cost: number): number => {
      known.set(key, cost);
      return cost;
    };
    return {
      heads,
      word: () => 0,
      rule: (rule, head) =>
        rules[head].get(rule) ?? keep(rules[head], rule, this.ruleCost(rule, all[head])),
      attach: (head, dependent, state) => {
        const [known, key] = [attachments[head], state * all.length + dependent];
        const side = head < dependent ? RIGHT : LEFT;
        return (
          known.get(key) ??
          keep(known, key, this.dependencyCost(all[head], side, state, all[dependent]))
        );
      },
      root: (head) => this.dependencyCost(root, RIGHT, this.pcfg.backbone.tags, all[head]),
    };
  }

  /** Whether it is its parent's only rule, and so costs nothing under any head. */
  isCertain(rule: number): boolean {
    return this.ruleChances[rule] === 1 && this.ruleCounts[this.pcfg.backbone.parents[rule]] === 1;
  }

  /**
   * What the model charges for a constituent's head tag when it is attached, where a PCFG has it
   * in the rules below. Moving this down changes no tree's cost, and lets the rest nearly factor.
   */
  headTagCost(state: number, tag: number): number {
    if (state < this.pcfg.backbone.tags) return 0;
    return (this.headTagCosts[state] ??= this.listHeadTags(state))[tag];
  }

  /** What moving the `headTagCost` down adds to a rule. */
  headTagChange(rule: number, tag: number): number {
    const { parents, lefts, rights, binaries } = this.pcfg.backbone;
    const child = rule >= binaries || this.pcfg.rightHeaded[rule] ? rights[rule] : lefts[rule];
    return this.headTagCost(parents[rule], tag) - this.headTagCost(child, tag);
  }

  private listHeadTags(state: number): Float32Array {
    const { headTags } = this.model;
    const { length } = this.pcfg.tagLabels;
    const path = pathOf(headTags, [state]);
    return new Float32Array(length).map((_, tag) =>
      toCost(probability(headTags, path, tag, 1 / length)),
    );
  }

  ruleCost(rule: number, head: TaggedWord): number {
    const { rules } = this.model;
    const path = pathOf(rules, this.contexts.rule(this.pcfg.backbone.parents[rule], head));
    return toCost(probability(rules, path, rule, this.ruleChances[rule]));
  }

  dependencyCost(head: TaggedWord, side: Side, state: number, dependent: ScoredWord): number {
    const word = this.wordChance(head, side, state, dependent);
    if (state < this.pcfg.backbone.tags) return toCost(word);
    const { tags } = this.model;
    const path = pathOf(tags, this.contexts.tag(head, side, state));
    return toCost(word * probability(tags, path, dependent.tag, 1 / this.pcfg.tagLabels.length));
  }

  wordChance(head: TaggedWord, side: Side, state: number, dependent: ScoredWord): number {
    const { words } = this.model;
    const path = pathOf(words, this.contexts.word(head, side, state, dependent.tag));
    return probability(words, path, dependent.key, dependent.likelihood);
  }

  sampleRule(parent: number, head: TaggedWord, random: () => number): number {
    const { rules } = this.model;
    return sample(rules, pathOf(rules, this.contexts.rule(parent, head)), random);
  }

  sampleTag(head: TaggedWord, side: Side, state: number, random: () => number): number {
    if (state < this.pcfg.backbone.tags) return this.pcfg.tagOf[state];
    const { tags } = this.model;
    return sample(tags, pathOf(tags, this.contexts.tag(head, side, state)), random);
  }

  sampleWord(
    head: TaggedWord,
    side: Side,
    state: number,
    tag: number,
    random: () => number,
  ): number {
    const { words } = this.model;
    return sample(words, pathOf(words, this.contexts.word(head, side, state, tag)), random);
  }
}
