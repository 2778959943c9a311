/** The unsplit symbols and rules, which all of a model's grammars and levels share. */

/**
 * Symbols are numbered: tags, then the root, then the other phrases. A label that a treebank uses
 * both as a tag and as a phrase gives two symbols.
 * Rules are numbered: binary ones by (left, right, parent), then unary ones by (child, parent).
 */
export interface Backbone {
  /** By symbol. */
  labels: string[];
  /** The number of tags, which is also the root's symbol. */
  tags: number;
  /** By symbol: 1 if binarising made it. */
  partial: Uint8Array;
  /** By rule. */
  parents: Int32Array;
  /** By rule: the left child, or -1 for a unary rule. */
  lefts: Int32Array;
  /** By rule: the right child, or the only one. */
  rights: Int32Array;
  /** The number of binary rules. */
  binaries: number;
  /** For each unary rule, the labels of the collapsed chain between its parent and its child. */
  chains: string[][];
}

export interface Rule {
  /** A symbol. */
  parent: number;
  /** A symbol, or -1 for a unary rule. */
  left: number;
  /** The right child, or the only one. */
  right: number;
  /** For a unary rule, the labels between its parent and its child. */
  chain: readonly string[];
}

export type Symbols = Pick<Backbone, 'labels' | 'tags' | 'partial'>;

/** Puts rules in the backbone's order. `numbers` tells where each one went. */
export function buildBackbone(
  symbols: Symbols,
  rules: readonly Rule[],
): { backbone: Backbone; numbers: Int32Array } {
  const order = Array.from(rules.keys()).sort((x, y) => {
    const [a, b] = [rules[x], rules[y]];
    const unary = Number(a.left < 0) - Number(b.left < 0);
    return unary || a.left - b.left || a.right - b.right || a.parent - b.parent || x - y;
  });
  const sorted = order.map((index) => rules[index]);
  const numbers = new Int32Array(rules.length);
  order.forEach((index, number) => (numbers[index] = number));
  const chains = sorted.filter((rule) => rule.left < 0).map((rule) => [...rule.chain]);
  const backbone = {
    labels: symbols.labels,
    tags: symbols.tags,
    partial: symbols.partial,
    parents: Int32Array.from(sorted, (rule) => rule.parent),
    lefts: Int32Array.from(sorted, (rule) => rule.left),
    rights: Int32Array.from(sorted, (rule) => rule.right),
    binaries: rules.length - chains.length,
    chains,
  };
  return { backbone, numbers };
}

/** The first rule of each run of rules with the same children, and at last the number of rules. */
export function childGroups({ lefts, rights }: Backbone): number[] {
  const starts: number[] = [];
  for (let rule = 0; rule < lefts.length; rule++) {
    if (rule === 0 || lefts[rule] !== lefts[rule - 1] || rights[rule] !== rights[rule - 1])
      starts.push(rule);
  }
  starts.push(lefts.length);
  return starts;
}

/** Running totals from 0: where each of several lists starts when they are laid end to end. */
export function offsetsOf(sizes: ArrayLike<number>): Uint32Array {
  const offsets = new Uint32Array(sizes.length + 1);
  for (let i = 0; i < sizes.length; i++) offsets[i + 1] = offsets[i] + sizes[i];
  return offsets;
}
