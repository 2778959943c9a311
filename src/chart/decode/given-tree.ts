/**
 * Scores a given tree with the first grammar, in a chart that holds only that tree. Each run of a
 * phrase's children gets its partial symbols, so it does not matter how the grammar was binarised.
 */
import { isLeaf, type Tree } from '../../tree/tree.js';
import { chainsOf } from './annotate.js';
import { Forest, type SplitSpan } from './forest.js';
import { KBest } from './k-best.js';
import type { Pass } from '../sparse/pass.js';
import type { Passes } from '../passes.js';
import type { Filter, Filtered } from '../sparse/restrictions.js';
import type { UnaryStep } from '../sparse/steps.js';
import type { Word } from '../words.js';

/** The steps that put the same nodes in a tree, and the items that they need. */
interface EquivalentSteps {
  /** Allows just these steps. */
  filter: Filter;
  /** By symbol: whether its bottom is used, and whether its unary layer is. */
  items: Map<number, [bottom: number, unary: number]>;
}

const keyOf = (phrases: readonly string[], tag?: string): string => JSON.stringify([tag, phrases]);
const partialKey = (label: string): string => JSON.stringify(label);

export class GivenTrees {
  private readonly equivalents = new Map<string, EquivalentSteps>();

  constructor(
    private readonly passes: Passes,
    steps: readonly UnaryStep[],
  ) {
    const { labels } = passes.model.backbone;
    steps.forEach(({ phrases, tag, top, bottom }, s) => {
      const isUnseen = phrases.length === 0 && tag === undefined;
      const key = isUnseen ? partialKey(labels[top]) : keyOf(phrases, tag);
      const found: EquivalentSteps = this.equivalents.get(key) ?? {
        filter: new Uint8Array(steps.length),
        items: new Map(),
      };
      this.equivalents.set(key, found);
      found.filter[s] = 1;
      found.items.set(bottom, [1, found.items.get(bottom)?.[1] ?? 0]);
      if (s >= labels.length) found.items.set(top, [found.items.get(top)?.[0] ?? 0, 1]);
    });
  }

  /** The natural log of the sum over the tree's derivations; -Infinity if it has none. */
  logProbability(tree: Tree, words: readonly Word[], goal: number): number {
    const { chart } = this.passes;
    return (
      this.score(tree, words, goal, false, (pass) => pass.goalScore(chart, goal).score) ?? -Infinity
    );
  }

  /** The spans of its likeliest derivation, if it has any. */
  bestDerivation(tree: Tree, words: readonly Word[], goal: number): SplitSpan[] | undefined {
    const { chart } = this.passes;
    return this.score(tree, words, goal, true, (pass) => {
      const forest = new Forest(chart, { pass });
      const best = new KBest(forest).get(forest.root(pass.goalScore(chart, goal).substate), 0);
      return best && forest.spans(best);
    });
  }

  private score<Result>(
    tree: Tree,
    words: readonly Word[],
    goal: number,
    best: boolean,
    read: (pass: Pass) => Result,
  ): Result | undefined {
    const pass = this.passes.sparse(0);
    return this.passes.heap.withScratch(() => {
      this.fill(tree, words, goal);
      return pass.inside(this.passes.chart, words, best) ? read(pass) : undefined;
    });
  }

  private fill(tree: Tree, words: readonly Word[], goal: number): void {
    const { chart } = this.passes;
    const filters: Filtered[] = [];
    const add = (start: number, end: number, key: string): void => {
      const equivalents = this.equivalents.get(key);
      if (!equivalents) return;
      filters.push({ start, end, filter: equivalents.filter });
      for (const [symbol, [bottom, unary]] of equivalents.items) {
        const weight = symbol < chart.backbone.tags ? words[start].form.likelihoods[symbol] : 1;
        chart.add(start, end, symbol, bottom * weight, unary);
      }
    };
    chart.begin(words.length, goal);
    for (const { start, end, nodes, cuts } of chainsOf(tree)) {
      const labels = nodes.map(({ label }) => label);
      const tag = isLeaf(nodes.at(-1)!) ? labels.pop() : undefined;
      const partial = partialKey(nodes.at(-1)!.label);
      add(start, end, keyOf(labels, tag));
      // A child that the grammar cannot build must not be bridged by partial symbols.
      if (!this.equivalents.has(keyOf(labels, tag))) break;
      cuts.forEach((from, first) => {
        for (const to of cuts.slice(first + 2)) if (to - from < end - start) add(from, to, partial);
      });
    }
    chart.restrict(filters);
  }
}
