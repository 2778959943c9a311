/** A tree on the stage, with each node's parent and words. */
import {
  descendantsOf,
  displayTreeOf,
  type DisplayNode,
  type DisplayTree,
} from '../../draw/display-tree.js';
import { isEmptyElement } from '../../tree/empty-elements.js';
import type { Tree } from '../../tree/tree.js';
import type { WordSpan } from '../page/marked-text.js';

/** A node's confidence stands beside it only below this. Its explanation always has it. */
const SURE_PERCENT = 80;

export class DisplayIndex {
  /** What is drawn. */
  readonly display: DisplayTree;
  /** In preorder. */
  readonly nodes: DisplayNode[];
  /** The leaves that are no empty elements. */
  readonly words: DisplayNode[] = [];
  /** The top has none. */
  private readonly parents = new Map<DisplayNode, DisplayNode>();
  /** By node. */
  private readonly spans = new Map<DisplayNode, WordSpan>();
  /** By the user's node. */
  private readonly bySource: Map<Tree, DisplayNode>;

  constructor(readonly tree: Tree) {
    this.display = displayTreeOf(tree, {}, SURE_PERCENT);
    this.nodes = descendantsOf(this.display.top);
    this.bySource = new Map(this.nodes.map((node) => [node.source, node]));
    const visit = (node: DisplayNode): void => {
      const start = this.words.length;
      if (node.word !== undefined && !isEmptyElement(node.source)) this.words.push(node);
      for (const child of node.children) {
        this.parents.set(child, node);
        visit(child);
      }
      this.spans.set(node, { start, end: this.words.length });
    };
    visit(this.display.top);
  }

  /** The outer bracket that is not drawn has the top stand for it. */
  nodeOf(source: Tree): DisplayNode {
    return this.bySource.get(source) ?? this.display.top;
  }

  spanOf(node: DisplayNode): WordSpan {
    return this.spans.get(node)!;
  }

  /** From its parent up. */
  ancestorsOf(node: DisplayNode): DisplayNode[] {
    const found: DisplayNode[] = [];
    for (let at = this.parents.get(node); at; at = this.parents.get(at)) found.push(at);
    return found;
  }

  /** The lowest node over all these words. */
  covering({ start, end }: WordSpan): DisplayNode | undefined {
    const first = this.words.at(start);
    return (
      first && [first, ...this.ancestorsOf(first)].find((node) => this.spanOf(node).end >= end)
    );
  }
}
