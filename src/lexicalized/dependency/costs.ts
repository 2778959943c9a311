/** What a dependency model charges in one sentence. */
import { extend, pathOf, probability, refine } from '../backoff.js';
import type { Head, Heads, TaggedWord, ScoredWord } from '../head-words.js';
import { UNITS } from '../pcfg/pcfg.js';
import { BINS, LEFT, RIGHT, SIDES, type Side } from './distance.js';
import { GO, rootWord, stopContext, tagContext, tagPairKey } from './model.js';
import type { DependencyModel } from './model.js';

/** In nats, on the PCFG's grid. The tables of a learned heuristic may hold negative costs. */
export interface DependencyCosts {
  /** The sentence's heads. */
  heads: Heads;
  /** [head][dependent][bin] */
  attachments: Float32Array;
  /** [side][head][bin] */
  stops: Float32Array;
  /** By head, the cost of its heading the sentence. */
  roots: Float32Array;
}

function zeroCosts(heads: Heads): DependencyCosts {
  const count = heads.all.length;
  return {
    heads,
    attachments: new Float32Array(count * count * BINS),
    stops: new Float32Array(SIDES.length * count * BINS),
    roots: new Float32Array(count),
  };
}

/** The range of the heads that lie on one side of a word. */
export function headsBeside({ all, firsts }: Heads, word: number, side: Side): [number, number] {
  return side === LEFT ? [0, firsts[word]] : [firsts[word + 1], all.length];
}

/** The tables of costs that know nothing of distance, and charge nothing for stopping. */
export function tabulate(
  heads: Heads,
  tagCount: number,
  costOf: (head: TaggedWord, side: Side, dependent: Head, dependentNumber: number) => number,
): DependencyCosts {
  const costs = zeroCosts(heads);
  const { all } = heads;
  all.forEach((head, h) => {
    costs.roots[h] = costOf(rootWord(tagCount), RIGHT, head, h);
    for (const side of SIDES) {
      const [from, to] = headsBeside(heads, head.position, side);
      for (let d = from, at = (h * all.length + from) * BINS; d < to; d++) {
        const cost = costOf(head, side, all[d], d);
        for (let bin = 0; bin < BINS; bin++) costs.attachments[at++] = cost;
      }
    }
  });
  return costs;
}

/** What a head's tag says on one side, before its word is known. */
interface TagChoices {
  /** By bin: the context that the head's word extends. */
  contexts: number[];
  /** [dependent's tag][bin] */
  chances: Float32Array;
  /** By the dependent's tag: the context of its word. */
  wordContexts: Int32Array;
}

export class DependencyScorer {
  /** By 2 * tag + side; made when first needed. */
  private readonly byTag: (TagChoices | undefined)[];
  private readonly bins: number[];
  /** The `lowerKey` of the head that `selectHead` chose. */
  private headKey = 0;
  /** What that head's tag says. */
  private choices!: TagChoices;
  /** By bin: that head's probability of taking another dependent. */
  private readonly goes = new Float64Array(BINS);
  /** By bin: that head's context for the dependent's tag. */
  private readonly contexts = new Int32Array(BINS);
  /** By bin: the cost of going on with the tag that `chooseTag` chose. */
  private readonly tagCosts = new Float64Array(BINS);
  /** The context of the dependent's word, given the tag that `chooseTag` chose. */
  private wordContext = -1;

  constructor(private readonly model: DependencyModel) {
    this.bins = Array.from({ length: BINS }, (_, bin) => (model.kind === 'val' ? bin : 0));
    this.byTag = Array.from({ length: 2 * model.tagCount + 2 }, () => undefined);
  }

  costsOf(heads: Heads): DependencyCosts {
    const costs = zeroCosts(heads);
    const { all } = heads;
    const order = [...all.keys()].sort((a, b) => all[a].tag - all[b].tag);
    this.selectHead(rootWord(this.model.tagCount), RIGHT);
    all.forEach((head, h) => (costs.roots[h] = this.firstCost(head)));
    for (let h = 0; h < all.length; h++) {
      for (const side of SIDES) {
        this.selectHead(all[h], side);
        for (let bin = 0; bin < BINS; bin++) {
          costs.stops[(side * all.length + h) * BINS + bin] = this.costOf(1 - this.goes[bin]);
        }
        this.fillAttachments(costs, h, side, order);
      }
    }
    return costs;
  }

  /** In the first bin, with the cost of the dependent's stopping on both sides. */
  dependencyCost(head: TaggedWord, side: Side, dependent: ScoredWord): number {
    const [left, right] = SIDES.map((own) => this.costOf(1 - this.goChance(dependent, own, 0)));
    this.selectHead(head, side);
    return this.firstCost(dependent) + left + right;
  }

  /** `order` has the heads of one tag side by side, since they share most of the work. */
  private fillAttachments(costs: DependencyCosts, h: number, side: Side, order: number[]): void {
    const { attachments, heads } = costs;
    const { all } = heads;
    const [from, to] = headsBeside(heads, all[h].position, side);
    let tag = -1;
    for (const d of order) {
      if (d < from || d >= to) continue;
      if (all[d].tag !== tag) this.chooseTag((tag = all[d].tag));
      const word = this.wordCost(all[d]);
      const at = (h * all.length + d) * BINS;
      for (let bin = 0; bin < BINS; bin++) attachments[at + bin] = this.tagCosts[bin] + word;
    }
  }

  private goChance(head: TaggedWord, side: Side, bin: number): number {
    const { stops, tagCount } = this.model;
    if (head.tag === tagCount) return 1;
    return probability(stops, pathOf(stops, stopContext(head, side, bin)), GO, 0.5);
  }

  private selectHead(head: TaggedWord, side: Side): void {
    const lexical = this.model.tags.at(-1)!;
    this.headKey = head.lowerKey;
    this.choices = this.byTag[2 * head.tag + side] ??= this.tagChoices(head, side);
    for (let bin = 0; bin < BINS; bin++) {
      this.goes[bin] = this.goChance(head, side, this.bins[bin]);
      this.contexts[bin] = extend(lexical, this.choices.contexts[bin], head.lowerKey);
    }
  }

  private tagChoices(head: TaggedWord, side: Side): TagChoices {
    const { tags, words, tagCount } = this.model;
    const paths = this.bins.map((bin) => pathOf(tags, tagContext(head, side, bin).slice(0, -1)));
    return {
      contexts: paths.map((path) => path[tags.length - 2] ?? -1),
      chances: new Float32Array(tagCount * BINS).map((_, at) =>
        probability(tags, paths[at % BINS], Math.floor(at / BINS), 1 / tagCount),
      ),
      wordContexts: new Int32Array(tagCount).map((_, tag) =>
        extend(words[0], 0, tagPairKey(head, side, tag)),
      ),
    };
  }

  private chooseTag(tag: number): void {
    const { tags, words } = this.model;
    const { chances, wordContexts } = this.choices;
    for (let bin = 0; bin < BINS; bin++) {
      const chance = refine(
        tags[tags.length - 1],
        this.contexts[bin],
        tag,
        chances[tag * BINS + bin],
      );
      this.tagCosts[bin] = this.costOf(this.goes[bin] * chance);
    }
    this.wordContext = extend(words[1], wordContexts[tag], this.headKey);
  }

  private wordCost({ tag, key, likelihood }: ScoredWord): number {
    const { words } = this.model;
    const byTags = refine(words[0], this.choices.wordContexts[tag], key, likelihood);
    return this.costOf(refine(words[1], this.wordContext, key, byTags));
  }

  private firstCost(dependent: ScoredWord): number {
    this.chooseTag(dependent.tag);
    return this.tagCosts[0] + this.wordCost(dependent);
  }

  private costOf(chance: number): number {
    return Math.floor(0.5 - Math.log(chance) * this.model.weight * UNITS) / UNITS;
  }
}
