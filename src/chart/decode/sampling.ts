/**
 * Draws derivations from the posterior, top down, by their inside scores. Dropping the substates
 * makes each a sample of the trees. Finkel et al. 2006; Petrov and Klein 2007, section 4.
 */
import type { Random } from '../../base/random.js';
import { isWord, type Arcs, type Derivation, type Forest, type ForestNode } from './forest.js';

export class Sampler {
  /** By node. Their scores are overwritten with running totals. */
  private readonly arcs: Arcs[] = [];

  /** `forest` is that of a pass that summed its derivations. */
  constructor(private readonly forest: Forest) {}

  /** Null if the draw led to an item that has been pruned since the inside pass. */
  draw(node: ForestNode, random: Random): Derivation | null {
    if (isWord(node)) return { node, rule: -1, tails: [] };
    const arcs = (this.arcs[node.id] ??= this.totalled(node));
    if (arcs.count === 0) return null;
    const arc = this.choose(arcs, random());
    const tails: Derivation[] = [];
    for (const tail of this.forest.tails(node, arcs, arc)) {
      const drawn = this.draw(tail, random);
      if (!drawn) return null;
      tails.push(drawn);
    }
    return { node, rule: this.forest.arc(arcs, arc).rule, tails };
  }

  private totalled(node: ForestNode): Arcs {
    const { forest } = this;
    const arcs = forest.arcs(node);
    for (let arc = 1; arc < arcs.count; arc++) {
      const before = forest.arc(arcs, arc - 1).score;
      forest.arc(arcs, arc).score += before;
    }
    return arcs;
  }

  private choose(arcs: Arcs, share: number): number {
    const { forest } = this;
    let [low, high] = [0, arcs.count - 1];
    const point = share * forest.arc(arcs, high).score;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (forest.arc(arcs, middle).score > point) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
