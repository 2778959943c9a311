/** What a dependency model charges in one sentence. */
import { pathOf, probability, type Path } from '../backoff.js';
import type { Head, Heads, TaggedWord, WordChance } from '../head-words.js';
import { UNITS } from '../pcfg/pcfg.js';
import { BINS, LEFT, RIGHT, SIDES, type Side } from './distance.js';
import { GO, rootWord, stopContext, tagContext, wordContext } from './model.js';
import type { DependencyModel } from './model.js';

/** In nats, on the PCFG's grid. The tables of a learned heuristic may hold negative costs. */
export interface DependencyCosts {
  heads: Heads;
  /** [head][dependent][bin] */
  attachments: Float32Array;
  /** [side][head][bin] */
  stops: Float32Array;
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
  costOf: (head: TaggedWord, side: Side, dependent: Head) => number,
): DependencyCosts {
  const costs = zeroCosts(heads);
  const { all } = heads;
  all.forEach((head, h) => {
    costs.roots[h] = costOf(rootWord(tagCount), RIGHT, head);
    for (const side of SIDES) {
      const [from, to] = headsBeside(heads, head.position, side);
      for (let d = from, at = (h * all.length + from) * BINS; d < to; d++) {
        const cost = costOf(head, side, all[d]);
        for (let bin = 0; bin < BINS; bin++) costs.attachments[at++] = cost;
      }
    }
  });
  return costs;
}

/** The choices of one head on one side. */
interface Choices {
  /** By bin. */
  stops: number[];
  /** By tag, made when first needed: the cost in each bin of going on with that tag. */
  tags: (number[] | undefined)[];
  words: Path[];
  tagPaths: Path[];
  goes: number[];
}

/** A parser keeps the choices of this many heads. */
const CACHED_HEADS = 4000;

export class DependencyScorer {
  private readonly cache = new Map<number, Choices>();
  private readonly bins: number[];

  constructor(private readonly model: DependencyModel) {
    this.bins = Array.from({ length: BINS }, (_, bin) => (model.kind === 'val' ? bin : 0));
  }

  costsOf(heads: Heads): DependencyCosts {
    const costs = zeroCosts(heads);
    const { all } = heads;
    const root = rootWord(this.model.tagCount);
    const first = this.choicesOf(root, RIGHT);
    all.forEach((head, h) => {
      costs.roots[h] = this.tagCosts(root, RIGHT, first, head.tag)[0] + this.wordCost(first, head);
      for (const side of SIDES) {
        const choices = this.choicesOf(head, side);
        costs.stops.set(choices.stops, (side * all.length + h) * BINS);
        const [from, to] = headsBeside(heads, head.position, side);
        for (let d = from, at = (h * all.length + from) * BINS; d < to; d++) {
          const tag = this.tagCosts(head, side, choices, all[d].tag);
          const word = this.wordCost(choices, all[d]);
          for (let bin = 0; bin < BINS; bin++) costs.attachments[at++] = tag[bin] + word;
        }
      }
    });
    return costs;
  }

  /** In the first bin, with the cost of the dependent's stopping on both sides. */
  dependencyCost(head: TaggedWord, side: Side, dependent: WordChance): number {
    const choices = this.choicesOf(head, side);
    const cost = this.tagCosts(head, side, choices, dependent.tag)[0];
    const [left, right] = SIDES.map((own) => this.choicesOf(dependent, own).stops[0]);
    return cost + this.wordCost(choices, dependent) + left + right;
  }

  private choicesOf(head: TaggedWord, side: Side): Choices {
    const { stops, tags, tagCount } = this.model;
    const key = (head.lowerKey * (tagCount + 1) + head.tag) * 2 + side;
    let choices = this.cache.get(key);
    if (choices) return choices;
    const goes = this.bins.map((bin) =>
      head.tag === tagCount
        ? 1
        : probability(stops, pathOf(stops, stopContext(head, side, bin)), GO, 0.5),
    );
    choices = {
      stops: goes.map((go) => this.costOf(1 - go)),
      tags: new Array<undefined>(tagCount),
      words: new Array<Path>(tagCount),
      tagPaths: this.bins.map((bin) => pathOf(tags, tagContext(head, side, bin))),
      goes,
    };
    if (this.cache.size >= 2 * CACHED_HEADS) this.cache.clear();
    this.cache.set(key, choices);
    return choices;
  }

  private tagCosts(head: TaggedWord, side: Side, choices: Choices, tag: number): number[] {
    const known = choices.tags[tag];
    if (known) return known;
    const { tags, words, tagCount } = this.model;
    choices.words[tag] = pathOf(words, wordContext(head, side, tag));
    return (choices.tags[tag] = choices.tagPaths.map((path, bin) =>
      this.costOf(choices.goes[bin] * probability(tags, path, tag, 1 / tagCount)),
    ));
  }

  private wordCost(choices: Choices, { tag, key, likelihood }: WordChance): number {
    return this.costOf(probability(this.model.words, choices.words[tag], key, likelihood));
  }

  private costOf(chance: number): number {
    return Math.round(-Math.log(chance) * this.model.weight * UNITS) / UNITS;
  }
}
