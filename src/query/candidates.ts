/**
 * For each part of a pattern, the nodes that may meet it, found for the whole tree in one sweep.
 * That is exact for a part that refers to no name or variable, so such a pattern takes time
 * proportional to its size times the tree's. Elsewhere it is a relaxation, which prunes the search
 * of bindings.ts: every reference is taken to hold.
 */
import { ANY_NODE, partsOf, type Condition } from './condition.js';
import { basicCategory } from './labels.js';
import { NONE, type Nodes } from './nodes.js';
import type { Steps } from './steps.js';

/** A byte for each node: 1 if it is in the set. It may be longer than the tree. */
export type NodeSet = Uint8Array;

interface Entry {
  /** Whether every node in `set` meets the condition, whatever the names stand for. */
  exact: boolean;
  /** The tree that `set` and `empty` belong to. */
  tree: number;
  /** The nodes that may meet it. */
  set: NodeSet;
  /** Whether there are none. */
  empty: boolean;
}

export class Candidates {
  /** One for each part of the pattern that has been asked about. */
  private readonly entries = new Map<Condition, Entry>();
  /** Counts the trees, so that an entry of an earlier one is known to be stale. */
  private tree = 0;

  constructor(
    private readonly nodes: Nodes,
    private readonly steps: Steps,
  ) {}

  /** Call when `nodes` holds another tree. */
  forget(): void {
    this.tree++;
  }

  /** Whether every candidate meets the condition, whatever is bound. */
  isExact(condition: Condition): boolean {
    return this.entry(condition).exact;
  }

  of(condition: Condition): NodeSet {
    return this.found(condition).set;
  }

  private entry(condition: Condition): Entry {
    let entry = this.entries.get(condition);
    if (!entry) {
      const exact = !refers(condition) && partsOf(condition).every((part) => this.isExact(part));
      entry = { exact, tree: -1, set: new Uint8Array(0), empty: true };
      this.entries.set(condition, entry);
    }
    return entry;
  }

  private found(condition: Condition): Entry {
    const entry = this.entry(condition);
    if (entry.tree === this.tree) return entry;
    const { size } = this.nodes;
    this.steps.spend(size);
    if (entry.set.length < size) entry.set = new Uint8Array(2 * size);
    entry.empty = this.fill(entry.set, condition) === 0;
    entry.tree = this.tree;
    return entry;
  }

  /** Returns 0 only if no node is in the set. */
  private fill(set: NodeSet, condition: Condition): number {
    const { nodes, steps } = this;
    const { size, label } = nodes;
    let some = 0;
    switch (condition.kind) {
      case 'root':
      case 'word':
        for (let node = 0; node < size; node++) {
          some |= set[node] = Number(condition.kind === 'root' ? node === 0 : nodes.isWord(node));
        }
        return some;
      case 'labels': {
        const { labels, category } = condition;
        const [only] = labels.size === 1 ? labels : [];
        for (let node = 0; node < size; node++) {
          const text = category ? basicCategory(label[node]) : label[node];
          some |= set[node] = (only === undefined ? labels.has(text) : text === only) ? 1 : 0;
        }
        return some;
      }
      case 'regex':
        for (let node = 0; node < size; node++) {
          const text = condition.category ? basicCategory(label[node]) : label[node];
          some |= set[node] = condition.regex.find(text, steps) ? 1 : 0;
        }
        return some;
      case 'relation':
        return this.sweep(set, condition);
      case 'all':
        set.fill((some = 1), 0, size);
        for (let i = 0; some && i < condition.parts.length; i++) {
          const part = this.of(condition.parts[i]);
          some = 0;
          for (let node = 0; node < size; node++) some |= set[node] &= part[node];
        }
        return some;
      case 'any':
        set.fill(0, 0, size);
        for (const alternative of condition.parts) {
          const part = this.of(alternative);
          for (let node = 0; node < size; node++) some |= set[node] |= part[node];
        }
        return some;
      case 'not':
        if (this.isExact(condition.part)) {
          const part = this.of(condition.part);
          for (let node = 0; node < size; node++) some |= set[node] = part[node] ^ 1;
          return some;
        }
    }
    set.fill(1, 0, size);
    return 1;
  }

  /** Goes against the move, so that the answer for each node that it leads to is known. */
  private sweep(set: NodeSet, { move, via, target }: Condition & { kind: 'relation' }): number {
    const { nodes, steps } = this;
    const { size } = nodes;
    const { set: targets, empty } = this.found(target);
    set.fill(0, 0, size);
    if (empty) return 0;
    const passable = via === ANY_NODE ? set : via && this.of(via);
    let some = 0;
    for (let i = 0; i < size; i++) {
      const node = move.backward ? i : size - 1 - i;
      let other = move.first(nodes, node);
      while (other !== NONE && !targets[other] && !(passable?.[other] && set[other])) {
        steps.spend(1);
        other = move.then?.(nodes, other) ?? NONE;
      }
      if (other !== NONE) some = set[node] = 1;
    }
    return some;
  }
}

function refers(condition: Condition): boolean {
  if (condition.kind === 'regex') return condition.variables.length > 0;
  return condition.kind === 'same' || condition.kind === 'link';
}
