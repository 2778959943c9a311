/** Undoes binarising: a derivation as its two trees, and the links between their words. */
import { leaf, phrase, type Tree } from '../../tree/tree.js';
import {
  BOTH,
  LEAF,
  PHRASE,
  PRETERMINAL,
  SOURCE,
  TARGET,
  type SynchronousGrammar,
} from '../grammar.js';
import type { Link, WordPair } from '../pair.js';
import type { BispanDerivation } from './search.js';

export interface TreePair {
  source: Tree;
  target: Tree;
  /** In the order of the source words. */
  links: Link[];
}

export function readDerivation(
  grammar: SynchronousGrammar,
  root: BispanDerivation,
  pair: WordPair,
): TreePair {
  const links: Link[] = [];
  /** The nodes that an item adds to the phrase above it, on each side. */
  const nodesOf = ({ symbol, rule, starts, children }: BispanDerivation): Tree[][] => {
    const [label, sides, role] = [
      grammar.labels[symbol],
      grammar.sides[symbol],
      grammar.roles[symbol],
    ];
    const onItsSides = (node: (side: number) => Tree): Tree[][] =>
      [SOURCE, TARGET].map((bit, side) => (sides & bit ? [node(side)] : []));
    if (role === LEAF || role === PRETERMINAL) {
      if (sides === BOTH) links.push(starts);
      return onItsSides((side) => leaf(label, [pair.source, pair.target][side][starts[side]]));
    }
    const below = children.map(nodesOf);
    const source = below.flatMap((nodes) => nodes[0]);
    const target = (grammar.inverted[rule] ? below.reverse() : below).flatMap((nodes) => nodes[1]);
    if (role !== PHRASE) return [source, target];
    return onItsSides((side) =>
      phrase(label, side === 0 ? withBrackets(grammar, rule, source) : target),
    );
  };
  const [[source], [target]] = nodesOf(root);
  return { source, target, links };
}

/** Puts back the English nodes that lay inside the rule. */
function withBrackets(
  { brackets, labels }: SynchronousGrammar,
  rule: number,
  children: Tree[],
): Tree[] {
  // A new node takes its first child's slot and empties the others, so that places stay valid.
  const slots = children.map((child) => [child]);
  for (let at = 0; at < brackets.length; at += 4) {
    if (brackets[at] !== rule) continue;
    const [label, first, end] = brackets.subarray(at + 1, at + 4);
    const node = phrase(labels[label], slots.slice(first, end).flat());
    slots.fill([], first, end)[first] = [node];
  }
  return slots.flat();
}
