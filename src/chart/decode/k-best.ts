/**
 * A forest's trees, best first, found lazily: Huang and Chiang 2005, algorithm 3. Each node keeps
 * only the best derivation of each unsplit subtree, so the derivations that differ in substates
 * alone, which are exponentially many, never reach the nodes above it.
 */
import { isWord, type Arcs, type Derivation, type Forest, type ForestNode } from './forest.js';

export interface RankedDerivation extends Derivation {
  /** How far it scores below the node's best, in nats or in the objective's own unit. */
  regret: number;
  /** Equal for derivations of the same unsplit subtree. */
  shape: number;
}

/** An arc, with the rank of the derivation that it takes for each tail. */
interface RankedArc {
  /** How far the whole derivation scores below the node's best. */
  regret: number;
  /** The same if each tail took its best derivation. */
  arcRegret: number;
  /** -1 for the identity. */
  rule: number;
  /** The nodes that it builds on. */
  tails: ForestNode[];
  /** By tail, from 0. */
  ranks: number[];
}

interface NodeState {
  /** All the node's arcs. One that has been taken scores -Infinity. */
  arcs: Arcs;
  /** NaN until the first arc is taken. */
  bestScore: number;
  /** Its derivations so far, best first. */
  found: RankedDerivation[];
  /** The `shape` of each of those. */
  shapes: Set<number>;
  /** Sorted, with the best last. Of the arcs not yet tried, only the best is among them. */
  frontier: RankedArc[];
  /** The candidate last taken, whose successors wait until another derivation is wanted. */
  last: RankedArc | undefined;
}

export class KBest {
  private readonly states: NodeState[] = [];
  private readonly shapes = new Map<string, number>();

  constructor(private readonly forest: Forest) {}

  /** The node's derivation of this rank, from 0, if it has so many. */
  get(node: ForestNode, rank: number): RankedDerivation | undefined {
    const state = (this.states[node.id] ??= this.begin(node));
    while (state.found.length <= rank) {
      if (state.last) this.pushSuccessors(node, state, state.last);
      state.last = state.frontier.pop();
      if (!state.last) return undefined;
      this.keep(node, state, state.last);
    }
    return state.found[rank];
  }

  private begin(node: ForestNode): NodeState {
    const arcs = isWord(node) ? { at: 0, count: 0 } : this.forest.arcs(node);
    const state: NodeState = {
      arcs,
      bestScore: NaN,
      found: [],
      shapes: new Set(),
      frontier: [],
      last: undefined,
    };
    if (isWord(node))
      state.found.push({
        node,
        rule: -1,
        tails: [],
        regret: 0,
        shape: -1 - this.forest.symbolOf(node),
      });
    else this.pushNextArc(node, state);
    return state;
  }

  private keep(
    node: ForestNode,
    state: NodeState,
    { regret, rule, tails, ranks }: RankedArc,
  ): void {
    const parts = tails.map((tail, t) => this.get(tail, ranks[t])!);
    const shape = this.forest.isSplit ? this.shapeOf(rule, parts) : 0;
    if (this.forest.isSplit && state.shapes.size === state.shapes.add(shape).size) return;
    state.found.push({ node, rule, tails: parts, regret, shape });
  }

  private shapeOf(rule: number, [first, second]: RankedDerivation[]): number {
    if (rule < 0) return first.shape;
    const key = `${rule} ${first.shape} ${second?.shape}`;
    if (!this.shapes.has(key)) this.shapes.set(key, this.shapes.size);
    return this.shapes.get(key)!;
  }

  /** Each pair of ranks has one predecessor: the left rank only rises while the right is 0. */
  private pushSuccessors(node: ForestNode, state: NodeState, candidate: RankedArc): void {
    const { arcRegret, rule, tails, ranks } = candidate;
    if (ranks.every((rank) => rank === 0)) this.pushNextArc(node, state);
    for (let t = tails.length - 1; t >= 0; t--) {
      if (this.get(tails[t], ranks[t] + 1)) {
        const next = ranks.with(t, ranks[t] + 1);
        const regret = tails.reduce(
          (sum, tail, u) => sum + this.get(tail, next[u])!.regret,
          arcRegret,
        );
        insert(state.frontier, { regret, arcRegret, rule, tails, ranks: next });
      }
      if (ranks[t] > 0) break;
    }
  }

  /** Few of a node's arcs are ever wanted, so each is found by a scan, and marked as taken. */
  private pushNextArc(node: ForestNode, state: NodeState): void {
    const { forest } = this;
    const { arcs } = state;
    let best = -1;
    let score = -Infinity;
    for (let arc = 0; arc < arcs.count; arc++) {
      if (!(forest.arc(arcs, arc).score > score)) continue;
      best = arc;
      score = forest.arc(arcs, arc).score;
    }
    if (best < 0) return;
    forest.arc(arcs, best).score = -Infinity;
    if (forest.isSplit) score = Math.log(score);
    if (Number.isNaN(state.bestScore)) state.bestScore = score;
    const regret = state.bestScore - score;
    const tails = forest.tails(node, arcs, best);
    const rule = forest.arc(arcs, best).rule;
    insert(state.frontier, { regret, arcRegret: regret, rule, tails, ranks: tails.map(() => 0) });
  }
}

function insert(frontier: RankedArc[], candidate: RankedArc): void {
  let place = frontier.length;
  for (; place > 0 && frontier[place - 1].regret <= candidate.regret; place--) {
    frontier[place] = frontier[place - 1];
  }
  frontier[place] = candidate;
}
