/** How another tree of a sentence differs from the best, in plain words. Neither has tags or traces. */
import { categoryName } from '../../draw/label-names.js';
import { HeadFinder } from '../../tree/heads.js';
import { nodeSpans, type NodeSpan } from '../../tree/node-spans.js';
import { isLeaf, leaves, type Tree } from '../../tree/tree.js';
import { excerpt } from '../page/wording.js';

export interface Difference {
  /** The words that it is about. */
  words: string;
  /** What the other tree says of them, such as `is a clause (S), not a noun phrase (NP)`. */
  claim: string;
  /** Where the other tree shows it. */
  nodes: NodeSpan[];
}

const isOver = (a: NodeSpan, b: NodeSpan): boolean => a.start === b.start && a.end === b.end;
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

  const differences = [
    ...moves.map(({ span, from, to }) =>
      about(span, `attaches to “${words[to]}”, not to “${words[from]}”`),
    ),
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

/** The phrases that are whole in both trees, but depend on another word. `from` and `to` are those words. */
function movesOf(
  before: NodeSpan[],
  after: NodeSpan[],
): { span: NodeSpan; from: number; to: number }[] {
  const finder = new HeadFinder();
  const [old, now] = [before, after].map((spans) => {
    // The children of a node follow it, so a sweep from the end meets them first.
    const heads = new Map<Tree, number>();
    for (const { node, start } of spans.toReversed()) {
      heads.set(node, isLeaf(node) ? start : heads.get(node.children[finder.headChild(node)])!);
    }
    return spans.flatMap((span) => {
      const governor = heads.get(spans[span.parent].node)!;
      return governor === heads.get(span.node) ? [] : { span, governor };
    });
  });
  const moves = now.flatMap(({ span, governor: to }) => {
    const from = old.find((one) => isOver(one.span, span))?.governor ?? to;
    // If the two words are sisters in both trees, the phrase has a new head, and nothing has moved.
    const hasSameParent = before.some(
      (one) => isOver(one, span) && isOver(before[one.parent], after[span.parent]),
    );
    return from === to || hasSameParent ? [] : { span, from, to };
  });
  const isPunctuation = ({ span }: { span: NodeSpan }): number =>
    Number(!/\p{L}/u.test(span.node.label));
  return moves.sort((a, b) => isPunctuation(a) - isPunctuation(b));
}
