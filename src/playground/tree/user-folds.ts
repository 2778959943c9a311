/** The phrases that the user has folded. They stay so in every tree of the sentence that has them. */
import type { DisplayNode } from '../../draw/display-tree.js';
import { isFoldable } from '../../draw/tree/fit.js';
import { category } from '../../tree/clean.js';
import type { DisplayIndex } from './display-index.js';

export class UserFolds {
  /** The words of the sentence that they belong to. */
  private sentence = '';
  /** Each phrase by its words and category, which no switch changes. */
  private readonly phrases = new Set<string>();

  /** A tree of another sentence has none, and they are then forgotten. */
  findIn(index: DisplayIndex): DisplayNode[] {
    const sentence = index.words.map(({ word }) => word).join(' ');
    if (sentence !== this.sentence) this.phrases.clear();
    this.sentence = sentence;
    if (this.phrases.size === 0) return [];
    return index.nodes.filter((node) => isFoldable(node) && this.phrases.has(keyOf(node, index)));
  }

  /** The user has changed the folded nodes from `before` to `after`. */
  record(
    index: DisplayIndex,
    before: ReadonlySet<DisplayNode>,
    after: ReadonlySet<DisplayNode>,
  ): void {
    for (const node of before) if (!after.has(node)) this.phrases.delete(keyOf(node, index));
    for (const node of after) if (!before.has(node)) this.phrases.add(keyOf(node, index));
  }
}

function keyOf(node: DisplayNode, index: DisplayIndex): string {
  const { start, end } = index.spanOf(node);
  // Of `(NP (NP …))`, only one is meant.
  const depth = index.ancestorsOf(node).filter((above) => {
    const span = index.spanOf(above);
    return (
      span.start === start && span.end === end && category(above.label) === category(node.label)
    );
  }).length;
  return `${start} ${end} ${category(node.label)} ${depth}`;
}
