/** PARSEVAL's brackets: labelled spans over the words that count, and how two sets compare. */

import { checkDepth } from '../tree/nesting.js';
import { isLeaf, type Tree } from '../tree/tree.js';

/** The usual measure takes a particle for an adverb. */
export const scoredLabel = (label: string): string => (label === 'PRT' ? 'ADVP' : label);

export interface Bracket {
  /** As it is compared. */
  label: string;
  /** Its first word, among those that count. */
  start: number;
  /** The word after its last. */
  end: number;
}

/**
 * The phrases of `trees`, with positions counted over the words for which `counted` is true.
 * Phrases that cover no such word are left out, as are those that `labelOf` gives no label.
 */
export function bracketsOf(
  trees: Tree[],
  counted: boolean[],
  labelOf: (label: string) => string | undefined,
): Bracket[] {
  const brackets: Bracket[] = [];
  let word = 0;
  let position = 0;
  function visit(node: Tree, depth: number): void {
    checkDepth(depth);
    if (isLeaf(node)) {
      if (counted[word++]) position++;
      return;
    }
    const start = position;
    for (const child of node.children) visit(child, depth + 1);
    const label = labelOf(node.label);
    if (label !== undefined && position > start) brackets.push({ label, start, end: position });
  }
  for (const tree of trees) visit(tree, 0);
  return brackets;
}

/** The gold brackets that a test bracket matches. Each test bracket matches at most one. */
export function matchedBrackets(
  gold: Bracket[],
  test: Bracket[],
  sameLabel: (a: string, b: string) => boolean = (a, b) => a === b,
): Bracket[] {
  const unmatched = new Map<string, string[]>();
  for (const { label, start, end } of test) {
    const labels = unmatched.get(`${start} ${end}`);
    if (labels) labels.push(label);
    else unmatched.set(`${start} ${end}`, [label]);
  }
  return gold.filter(({ label, start, end }) => {
    const labels = unmatched.get(`${start} ${end}`) ?? [];
    const index = labels.findIndex((other) => sameLabel(label, other));
    if (index >= 0) labels.splice(index, 1);
    return index >= 0;
  });
}

/** How many test brackets overlap a gold bracket with neither containing the other. */
export function countCrossing(gold: Bracket[], test: Bracket[]): number {
  return test.filter((t) =>
    gold.some(
      (g) =>
        (g.start < t.start && t.start < g.end && g.end < t.end) ||
        (t.start < g.start && g.start < t.end && t.end < g.end),
    ),
  ).length;
}
