/**
 * Projections of the joint model that are made for one sentence, from the model's own tables. What
 * a word does to a rule, or a dependent's state to its word, fits no cost that must serve every
 * sentence; but a sentence has few words, and a pair of tags has few likely states.
 */
import { extend, refine } from '../backoff.js';
import type { Side } from '../dependency/distance.js';
import type { Heads, ScoredWord, TaggedWord } from '../head-words.js';
import { rounded } from '../learned/heuristic.js';
import { toCost } from '../pcfg/pcfg.js';
import type { JointScorer } from './model.js';

/** A state that a dependent may have, given its tag, its head's tag and its side. */
interface LikelyState {
  /** Of the dependent's word: at the first level, and at the second. */
  wordContexts: [number, number];
  /** Of the dependent's tag, at the second level. -1 for a word. */
  tagContext: number;
  /** The probability of the dependent's tag there. */
  tagChance: number;
  /** Makes up for the head tag's cost, and marks a rare state down. */
  factor: number;
}

/** What is known of a dependency from its two tags and its side. */
interface TagPair {
  /** Never empty. */
  states: LikelyState[];
  /** In nats: how much rarer it is than if tags met by chance, or 0. */
  rarity: number;
}

/** A state's share of its pair of tags is raised to this power. Tuned on masc/dev. */
const STATE_POWER = 0.75;

/** A pair of tags that was never seen counts as seen this often. */
const UNSEEN_COUNT = 0.05;

export class JointProjections {
  private readonly tagCount: number;
  /** By tag: the first-level contexts of the states that it heads, and that have a choice of rules. */
  private readonly ruleContexts: number[][];
  /** By tag: the first-level contexts of its words, one for each state. */
  private readonly wordContexts: number[][];
  /** By tag, how many words have it; and last, how many roots there are. */
  private readonly tagTotals: Float64Array;
  /** The number of words. */
  private total = 0;
  /** By the head's key times the number of tags, plus the dependent's tag; made when first needed. */
  private readonly pairs: (TagPair | undefined)[];

  constructor(private readonly scorer: JointScorer) {
    const { model, pcfg, contexts } = scorer;
    const [tagged, byState] = [model.rules[0], model.words[0]];
    this.tagCount = pcfg.tagLabels.length;
    this.pairs = Array.from({ length: 2 * (this.tagCount + 1) * this.tagCount });
    this.ruleContexts = pcfg.tagLabels.map(() => []);
    this.wordContexts = pcfg.tagLabels.map(() => []);
    this.tagTotals = new Float64Array(this.tagCount + 1);
    tagged.keys.forEach((key, context) => {
      if (scorer.isCertain(tagged.outcomes[tagged.outcomeStarts[context]])) return;
      this.ruleContexts[contexts.tagOfParentKey(key)].push(context);
    });
    byState.keys.forEach((key, context) => {
      const { state, tag } = contexts.readDependentKey(key);
      this.wordContexts[tag].push(context);
      this.tagTotals[tag] += byState.totals[context];
      this.total += byState.totals[context];
      if (state === pcfg.backbone.tags) this.tagTotals[this.tagCount] += byState.totals[context];
    });
  }

  /** `ruleCosts`, each less the greatest `discount` that one of the heads gives it. */
  ruleCostsFor({ all }: Heads, ruleCosts: Float32Array): Float32Array {
    const lexical = this.scorer.model.rules[1];
    const own = ruleCosts.slice();
    for (const { tag, lowerKey } of all) {
      for (const tagged of this.ruleContexts[tag]) {
        const context = extend(lexical, tagged, lowerKey);
        if (context < 0) continue;
        for (let o = lexical.outcomeStarts[context]; o < lexical.outcomeStarts[context + 1]; o++) {
          const rule = lexical.outcomes[o];
          const cost = ruleCosts[rule] - this.discountIn(tagged, context, rule, tag);
          own[rule] = Math.max(0, Math.min(own[rule], cost));
        }
      }
    }
    return own;
  }

  /** How much less than in the PCFG a rule costs under a head that was seen with it, or 0. */
  discount(rule: number, { tag, lowerKey }: TaggedWord): number {
    const { model, contexts, pcfg } = this.scorer;
    if (this.scorer.isCertain(rule)) return 0;
    const tagged = extend(model.rules[0], 0, contexts.parentKey(pcfg.backbone.parents[rule], tag));
    const context = extend(model.rules[1], tagged, lowerKey);
    const wasSeen = refine(model.rules[1], context, rule, 0) > 0;
    return wasSeen ? this.discountIn(tagged, context, rule, tag) : 0;
  }

  /** The dependency's cost in the state that suits it best, less that state's `headTagCost`. */
  dependencyCost(head: TaggedWord, side: Side, dependent: ScoredWord): number {
    const { words, tags } = this.scorer.model;
    const { tag, key, likelihood } = dependent;
    let best = 0;
    for (const state of this.pairOf(head.tag, side, tag).states) {
      const { wordContexts, tagContext } = state;
      let word = refine(words[0], wordContexts[0], key, likelihood);
      word = refine(words[1], wordContexts[1], key, word);
      word = refine(words[2], extend(words[2], wordContexts[1], head.lowerKey), key, word);
      const context = extend(tags[2], tagContext, head.lowerKey);
      best = Math.max(best, word * refine(tags[2], context, tag, state.tagChance) * state.factor);
    }
    return rounded(-Math.log(best));
  }

  rarity(head: TaggedWord, side: Side, dependent: TaggedWord): number {
    return this.pairOf(head.tag, side, dependent.tag).rarity;
  }

  /** Minus the log of the joint probability of a word and its tag. */
  taggingCost({ tag, likelihood }: ScoredWord): number {
    return toCost((likelihood * (this.tagTotals[tag] + 1)) / (this.total + 1));
  }

  private discountIn(tagged: number, lexical: number, rule: number, tag: number): number {
    const { scorer } = this;
    const { rules } = scorer.model;
    const byTag = refine(rules[0], tagged, rule, scorer.ruleChances[rule]);
    const cost = toCost(refine(rules[1], lexical, rule, byTag)) + scorer.headTagChange(rule, tag);
    return Math.max(0, scorer.pcfg.costs[rule] - cost);
  }

  private pairOf(headTag: number, side: Side, tag: number): TagPair {
    const headKey = this.scorer.contexts.headKey(headTag, side);
    let pair = this.pairs[headKey * this.tagCount + tag];
    if (pair) return pair;
    const [byState, byHead] = this.scorer.model.words;
    const candidates = this.wordContexts[tag].map((first) => {
      const second = extend(byHead, first, headKey);
      return { first, second, count: second < 0 ? 0 : byHead.totals[second] };
    });
    const seen = candidates.filter(({ count }) => count > 0);
    const most = Math.max(...seen.map(({ count }) => count));
    const states = seen.map(({ first, second, count }) =>
      this.likelyState([first, second], headKey, (count / most) ** STATE_POWER),
    );
    if (states.length === 0) {
      const usual = this.wordContexts[tag].reduce((one, other) =>
        byState.totals[other] > byState.totals[one] ? other : one,
      );
      states.push(this.likelyState([usual, -1], headKey, 1));
    }
    const expected = (this.tagTotals[headTag] * this.tagTotals[tag]) / this.total + 1;
    const observed = seen.reduce((sum, { count }) => sum + count, UNSEEN_COUNT);
    pair = { states, rarity: Math.max(0, Math.log(expected / observed)) };
    this.pairs[headKey * this.tagCount + tag] = pair;
    return pair;
  }

  private likelyState(wordContexts: [number, number], headKey: number, share: number): LikelyState {
    const { scorer } = this;
    const { tags, words } = scorer.model;
    const { state, tag } = scorer.contexts.readDependentKey(words[0].keys[wordContexts[0]]);
    const factor = share * Math.exp(scorer.headTagCost(state, tag));
    if (state < scorer.pcfg.backbone.tags) {
      return { wordContexts, tagContext: -1, tagChance: 1, factor };
    }
    const byState = extend(tags[0], 0, state);
    const tagContext = extend(tags[1], byState, headKey);
    const anyHead = refine(tags[0], byState, tag, 1 / this.tagCount);
    return {
      wordContexts,
      tagContext,
      tagChance: refine(tags[1], tagContext, tag, anyHead),
      factor,
    };
  }
}
