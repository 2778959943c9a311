/** How another tree of a sentence differs from the best, in plain words. Neither has tags or traces. */
import { categoryName } from '../../draw/label-names.js';
import { nodeSpans, type NodeSpan } from '../../tree/node-spans.js';
import { isLeaf, leaves, type Tree } from '../../tree/tree.js';
import { excerpt } from '../page/wording.js';
import { isOver, movesOf, type Move } from './moves.js';

export interface Difference {
  /** The words that it is about. */
  words: string;
  /** What the other tree says of them, such as `is a clause (S), not a noun phrase (NP)`. */
  claim: string;
  /** Where the other tree shows it. */
  nodes: NodeSpan[];
}

const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth'.split(' ');

const isSame = (a: NodeSpan, b: NodeSpan): boolean => isOver(a, b) && a.node.label === b.node.label;

/** A bracket that stands twice in `some` and once in `others` is left once. */
function without(some: NodeSpan[], others: NodeSpan[]): NodeSpan[] {
  const unused = new Set(others);
  return some.filter(
    (span) => !unused.delete(others.find((other) => unused.has(other) && isSame(span, other))!),
  );
}

function named({ node }: NodeSpan): string {
  const name = categoryName(node);
  if (!name) return node.label;
  const article = /^“|punctuation$/.test(name) ? '' : /^[aeiou]/.test(name) ? 'an ' : 'a ';
  return `${article}${name} (${node.label})`;
}

/** A word that the sentence repeats is told apart, as in `the second “saw”`. */
function quoted(words: string[], place: number): string {
  const word = words[place];
  const places = words.flatMap((other, i) => (other === word ? i : []));
  if (places.length === 1) return `“${word}”`;
  const ordinal = ORDINALS.at(places.indexOf(place));
  return ordinal ? `the ${ordinal} “${word}”` : `“${word}” (word ${place + 1})`;
}

function claimOf({ from, to }: Move, words: string[]): string {
  const [old, now] = [from, to].map(({ word }) => quoted(words, word));
  if (!to.isConjunct) return `attaches to ${now}, not to ${old}`;
  return `is conjoined with ${now}, not ${from.isConjunct ? 'with' : 'attached to'} ${old}`;
}

/** Attachments come first, then new labels and tags, then the brackets that these do not account for. */
export function differencesOf(best: Tree, other: Tree): Difference[] {
  const words = leaves(best).map(({ word }) => word);
  const [before, after] = [best, other].map((tree) => nodeSpans(tree));
  const about = (span: NodeSpan, claim: string, nodes = [span]): Difference => {
    return { words: excerpt(words.slice(span.start, span.end)), claim, nodes };
  };
  const [gained, lost] = [without(after, before), new Set(without(before, after))];

  const relabelled: Difference[] = [];
  const added = gained.filter((span) => {
    const old = [...lost].find(
      (one) => isOver(one, span) && isLeaf(one.node) === isLeaf(span.node),
    );
    if (old) relabelled.push(about(span, `is ${named(span)}, not ${named(old)}`));
    return !lost.delete(old!);
  });

  const moves = movesOf(before, after).filter(
    ({ span }) => !relabelled.some(({ nodes }) => isOver(nodes[0], span)),
  );
  // A bracket that a moved phrase joins or leaves ends at one of that phrase's edges.
  const isUnexplained = (bracket: NodeSpan): boolean =>
    !moves.some(({ span: { start, end } }) =>
      [start, end].some((edge) => [bracket.start, bracket.end].includes(edge)),
    );
  const isBracketed = (span: NodeSpan, spans: NodeSpan[]): boolean =>
    spans.some((one) => isOver(one, span) && one !== spans[0] && !isLeaf(one.node));

  const major = moves.filter(({ isMinor }) => !isMinor);
  const differences = [
    ...(major.length > 0 ? major : moves).map((move) => about(move.span, claimOf(move, words))),
    ...relabelled,
    ...added
      .filter(isUnexplained)
      .map((span) =>
        about(span, `${isBracketed(span, before) ? 'is also' : 'forms'} ${named(span)}`),
      ),
    ...[...lost]
      .filter(isUnexplained)
      .map((span) =>
        about(
          span,
          `${isBracketed(span, after) ? 'is not also' : 'does not form'} ${named(span)}`,
          largestWithin(span, after),
        ),
      ),
  ];
  if (differences.length > 0) return differences;
  const swapped = after.find((span, i) => !isSame(span, before[i])) ?? after[0];
  return [about(swapped, 'has its labels in another order')];
}

function largestWithin({ start, end }: NodeSpan, spans: NodeSpan[]): NodeSpan[] {
  const isWithin = (span: NodeSpan): boolean =>
    span !== spans[0] && span.start >= start && span.end <= end;
  return spans.filter((span) => isWithin(span) && !isWithin(spans[span.parent]));
}

const keyOf = ({ words, claim }: Difference): string => `${words} ${claim}`;

/**
 * How each tree differs from the first. No two lists open alike: what an earlier one has told comes
 * last, and a tree that would be told just as an earlier one was also says how it differs from that.
 */
export function differencesOfEach(trees: Tree[]): Difference[][] {
  const told = new Set<string>();
  const byAccount = new Map<string, Tree>();
  return trees.map((tree, rank) => {
    if (rank === 0) return [];
    const own = differencesOf(trees[0], tree);
    const account = own.map(keyOf).sort().join('\n');
    const twin = byAccount.get(account);
    byAccount.set(account, tree);
    const all = twin ? [...differencesOf(twin, tree), ...own] : own;
    all.sort((a, b) => Number(told.has(keyOf(a))) - Number(told.has(keyOf(b))));
    for (const difference of all) told.add(keyOf(difference));
    return all;
  });
}
