/** The phrases that are whole in two trees of a sentence, but depend on another word in each. */
import { HeadFinder } from '../../tree/heads.js';
import type { NodeSpan } from '../../tree/node-spans.js';
import { isLeaf, type Tree } from '../../tree/tree.js';

export interface Attachment {
  /** The place of the word that the phrase depends on. */
  word: number;
  /** Whether a conjunction joins it to that word's phrase. */
  isConjunct: boolean;
}

export interface Move {
  /** The phrase, in the second tree. */
  span: NodeSpan;
  /** In the first tree. */
  from: Attachment;
  /** In the second. */
  to: Attachment;
  /** Punctuation and conjunctions mostly move with some other phrase. */
  isMinor: boolean;
}

interface Dependent {
  /** A child that is not its parent's head. */
  span: NodeSpan;
  /** The place of its parent's head word. */
  head: number;
  /** The same, but with a clause's main verb for its subordinator, “to” or auxiliary. */
  contentHead: number;
  /** Whether it follows both that head and a conjunction. */
  isConjunct: boolean;
}

/** By label, the child that has the main verb, where the head rules choose a function word. */
const CONTENT_CHILDREN = new Map([
  ['SBAR', /^S(?:Q|INV)?$/],
  ...['VP', 'SQ', 'SINV'].map((label) => [label, /^VP$/] as const),
]);

export const isOver = (a: NodeSpan, b: NodeSpan): boolean => a.start === b.start && a.end === b.end;

const isConjunction = (node?: Tree): boolean => node?.label === 'CC' || node?.label === 'CONJP';

/** By node, the place of the word that is reached by always taking the child at `childOf`. */
function headWords(spans: NodeSpan[], childOf: (node: Tree) => number): Map<Tree, number> {
  const heads = new Map<Tree, number>();
  // The children of a node follow it, so a sweep from the end meets them first.
  for (const { node, start } of spans.toReversed()) {
    heads.set(node, isLeaf(node) ? start : heads.get(node.children[childOf(node)])!);
  }
  return heads;
}

function dependentsOf(spans: NodeSpan[], { headChild }: HeadFinder): Dependent[] {
  const heads = headWords(spans, headChild);
  const contentHeads = headWords(spans, (node) => {
    const wanted = CONTENT_CHILDREN.get(node.label);
    const place = node.children.findIndex(({ label }) => wanted?.test(label));
    return place < 0 ? headChild(node) : place;
  });
  return spans.flatMap((span) => {
    const parent = spans[span.parent].node;
    const head = heads.get(parent)!;
    if (head === heads.get(span.node)) return [];
    const content = contentHeads.get(parent)!;
    const previous = parent.children[parent.children.indexOf(span.node) - 1];
    return {
      span,
      head,
      // A phrase is not said to depend on a word of its own.
      contentHead: content >= span.start && content < span.end ? head : content,
      isConjunct: isConjunction(previous) && head < span.start,
    };
  });
}

export function movesOf(before: NodeSpan[], after: NodeSpan[]): Move[] {
  const finder = new HeadFinder();
  const earlier = dependentsOf(before, finder);
  return dependentsOf(after, finder).flatMap((now) => {
    const { span } = now;
    const old = earlier.find((one) => isOver(one.span, span));
    // If the two words are sisters in both trees, the phrase has a new head, and nothing has moved.
    const hasSameParent = before.some(
      (one) => isOver(one, span) && isOver(before[one.parent], after[span.parent]),
    );
    if (!old || old.head === now.head || hasSameParent) return [];
    const kind = old.contentHead === now.contentHead ? 'head' : 'contentHead';
    const [from, to] = [old, now].map((one) => ({ word: one[kind], isConjunct: one.isConjunct }));
    const isMinor = isConjunction(span.node) || !/^\p{L}/u.test(span.node.label);
    return { span, from, to, isMinor };
  });
}
