/**
 * Puts back the middle nodes that the Berkeley Parser shows in a Viterbi tree. Where the best chain
 * from a phrase to a phrase has two unary rules, it shows the one between them only if that symbol
 * comes before the lower one in its numbering.
 */
import { blockStarts, type Blocks } from '../../grammar/blocks.js';
import { decodeRules } from '../../grammar/codes.js';
import type { LatentModel } from '../../grammar/model.js';
import { isLeaf } from '../../tree/tree.js';
import type { AnnotatedTree } from './output.js';

/** Probabilities have seven digits. */
const TOLERANCE = 1e-5;

export class UnaryChains {
  /** The grammar's rule probabilities. */
  private readonly blocks: Blocks;
  /** Where each rule's values begin in `blocks`. */
  private readonly starts: Uint32Array;
  /** The symbol of each phrase label. */
  private readonly phrases = new Map<string, number>();
  /** By parent and then by child, in the order of the children. */
  private readonly unaries: Map<number, number>[];

  /** `view` has the best chains for its unary rules. */
  constructor(private readonly view: LatentModel) {
    const { labels, tags, binaries, parents, rights } = view.backbone;
    this.blocks = decodeRules(view.backbone, view.grammars[0].rules);
    this.starts = blockStarts(view.backbone, this.blocks);
    for (let symbol = labels.length - 1; symbol >= tags; symbol--)
      this.phrases.set(labels[symbol], symbol);
    this.unaries = labels.map(() => new Map<number, number>());
    for (let rule = binaries; rule < parents.length; rule++) {
      if (rights[rule] >= tags) this.unaries[parents[rule]].set(rights[rule], rule);
    }
  }

  /** Changes a tree whose nodes have substates. */
  restore(node: AnnotatedTree): void {
    node.children.forEach((child) => this.restore(child));
    if (node.children.length !== 1 || isLeaf(node.children[0])) return;
    node.children = [this.between(node, node.children[0]) ?? node.children[0]];
  }

  private between(top: AnnotatedTree, bottom: AnnotatedTree): AnnotatedTree | undefined {
    const [a, c] = [top, bottom].map(({ label }) => this.phrases.get(label)!);
    const [x, z] = [top.substate, bottom.substate];
    if (x === undefined || z === undefined) return undefined;
    const whole = this.probability(a, x, c, z);
    for (const b of this.unaries[a].keys()) {
      for (let y = 0; b < c && y < this.blocks.substates[b]; y++) {
        const lower = this.probability(b, y, c, z);
        if (!(Math.abs((this.probability(a, x, b, y) * lower) / whole - 1) < TOLERANCE)) continue;
        const logInside = bottom.logInside! + Math.log(lower);
        return { label: this.view.backbone.labels[b], children: [bottom], substate: y, logInside };
      }
    }
    return undefined;
  }

  private probability(parent: number, x: number, child: number, z: number): number {
    const { quads, quadStarts, values } = this.blocks;
    const rule = this.unaries[parent].get(child);
    if (rule === undefined) return 0;
    const own = quads.subarray(quadStarts[rule], quadStarts[rule + 1]);
    const quad = own.indexOf(z & ~3);
    return quad < 0 ? 0 : values[this.starts[rule] + (x * own.length + quad) * 4 + (z & 3)];
  }
}
