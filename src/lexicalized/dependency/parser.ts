/** The dependency part parsing alone. It knows no phrases, so each head's is labelled X. */
import type { Parse } from '../../chart/decode/inference.js';
import { leaf, phrase, ROOT, type Tree } from '../../tree/tree.js';
import type { Heads } from '../head-words.js';
import { DependencyChart } from './chart.js';
import { DependencyScorer } from './costs.js';
import type { DependencyModel } from './model.js';

const UNLABELLED = 'X';

export class DependencyParser {
  private readonly scorer: DependencyScorer;
  private readonly chart = new DependencyChart();

  constructor(
    model: DependencyModel,
    private readonly tagLabels: readonly string[],
  ) {
    this.scorer = new DependencyScorer({ ...model, weight: 1 });
  }

  parse(texts: readonly string[], candidates: Heads): Parse {
    const cost = this.chart.inside(this.scorer.costsOf(candidates));
    const { chosen, heads } = this.chart.best();
    const treeOf = (word: number): Tree => {
      const children = texts.flatMap((text, i) => {
        if (i === word) return leaf(this.tagLabels[candidates.all[chosen[i]].tag], text);
        return heads[i] === word + 1 ? treeOf(i) : [];
      });
      return children.length === 1 ? children[0] : phrase(UNLABELLED, children);
    };
    return { tree: phrase(ROOT, [treeOf(heads.indexOf(0))]), score: -cost, fallback: null, heads };
  }
}
