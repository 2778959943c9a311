/**
 * A tree that meets constraints when the grammar has none that does: the required spans and the gaps
 * between them are parsed apart, required labels are put on top, and forbidden nodes are taken out.
 */
import { toBrackets } from '../formats/write-brackets.js';
import { isLeaf, type Tree } from '../tree/tree.js';
import type { ScoredTree } from '../chart/decode/annotate.js';
import {
  constraintsWithin,
  isSameSpan,
  type Constraints,
  type SpanConstraint,
} from '../chart/sparse/constraints.js';
import type { Parse } from '../chart/decode/inference.js';
import { join } from './parts.js';
import type { Word } from '../chart/words.js';

/** Parses some of the words, as a phrase with this label if it can. */
export type PartParser = (span: SpanConstraint, constraints: Constraints) => Parse;

/** The Penn Treebank's label for a constituent of no known kind. */
const UNKNOWN = 'X';

/** Gives a word that has constraints on its tag the likeliest tag that they allow. */
export function settleTags(
  words: readonly Word[],
  tags: readonly string[],
  { require = [], forbid = [], top }: Constraints,
): Word[] {
  const required = [...require, { start: 0, end: words.length, label: top }];
  return words.map((word, i) => {
    const tagsIn = (spans: typeof require): string[] =>
      spans.flatMap(({ start, end, label = '' }) =>
        start === i && end === i + 1 && tags.includes(label) ? [label] : [],
      );
    const [wanted, barred] = [tagsIn(required), tagsIn(forbid)];
    if (word.tag >= 0 || wanted.length + barred.length === 0) return word;
    const { likelihoods } = word.form;
    const allowed = [...tags.keys()].filter((tag) =>
      wanted.length > 0 ? wanted.includes(tags[tag]) : !barred.includes(tags[tag]),
    );
    return { ...word, tag: allowed.sort((a, b) => likelihoods[b] - likelihoods[a])[0] ?? -1 };
  });
}

/** Constraints on tags must already have been settled. */
export function force(
  words: number,
  all: Constraints,
  parsePart: PartParser,
  kbest?: number,
): Parse {
  const whole = { start: 0, end: words };
  const topmost = all.top === undefined ? [] : [{ ...whole, label: all.top }];
  const required = [...(all.require ?? []), ...topmost];
  const inner = required.filter((span) => !isSameSpan(span, whole));
  const label = required.findLast((span) => isSameSpan(span, whole))?.label;
  const parts =
    inner.length === 0
      ? [parsePart({ ...whole, label }, {})]
      : cover(inner, words).map((span) =>
          parsePart(span, constraintsWithin(all, span.start, span.end)),
        );
  const joined = join(parts, 'forced', kbest);

  const cuts = inner.length === 0 ? [whole] : cover(inner, words);
  const mend = (tree: ScoredTree): ScoredTree => {
    let children = without(all.forbid ?? [], tree.children, 0).nodes;
    for (const span of [...cuts, whole]) {
      children = withLabels(
        children,
        span,
        required.filter((other) => isSameSpan(other, span)),
        tree,
      );
    }
    if (all.top !== undefined && children[0].label !== all.top)
      children = [over(children, all.top, tree)];
    return { ...tree, children };
  };
  const candidates = joined.kbest?.map(({ tree, score }) => ({ tree: mend(tree), score }));
  const seen = new Set<string>();
  return {
    ...joined,
    tree: mend(joined.tree),
    kbest: candidates?.filter(({ tree }) => seen.size < seen.add(toBrackets(tree)).size),
    samples: joined.samples?.map(mend),
  };
}

/** The outermost of `spans`, and the gaps between them, from left to right. */
function cover(spans: readonly SpanConstraint[], words: number): SpanConstraint[] {
  const found: SpanConstraint[] = [];
  let reached = 0;
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (span.start < reached) continue;
    if (span.start > reached) found.push({ start: reached, end: span.start });
    found.push(span);
    reached = span.end;
  }
  return reached < words ? [...found, { start: reached, end: words }] : found;
}

/** Sibling nodes from `start` on, with each forbidden phrase replaced by its children. */
function without(
  forbidden: readonly SpanConstraint[],
  siblings: readonly Tree[],
  from: number,
): { nodes: Tree[]; end: number } {
  let end = from;
  const nodes = siblings.flatMap((node) => {
    const start = end;
    if (isLeaf(node)) return (end++, [node]);
    const inside = without(forbidden, node.children, start);
    end = inside.end;
    const isBarred = (span: SpanConstraint): boolean =>
      isSameSpan(span, { start, end }) && (span.label ?? node.label) === node.label;
    return forbidden.some(isBarred) ? inside.nodes : [{ ...node, children: inside.nodes }];
  });
  return { nodes, end };
}

function over(children: Tree[], label: string, root: ScoredTree): ScoredTree {
  return { label, children, ...(root.confidence !== undefined && { confidence: 1 }) };
}

function widthOf(tree: Tree): number {
  return isLeaf(tree) ? 1 : tree.children.reduce((sum, child) => sum + widthOf(child), 0);
}

/** The root's children, where those that make up `span` are put under the labels that they lack. */
function withLabels(
  children: Tree[],
  span: SpanConstraint,
  required: readonly SpanConstraint[],
  root: ScoredTree,
): Tree[] {
  let position = 0;
  const starts = [0, ...children.map((child) => (position += widthOf(child)))];
  const [first, last] = [starts.indexOf(span.start), starts.indexOf(span.end)];
  const has = (nodes: Tree[], label?: string): boolean =>
    nodes.length === 1 &&
    ((label ?? nodes[0].label) === nodes[0].label || has(nodes[0].children, label));
  let nodes = children.slice(first, last);
  const labelledFirst = required.toSorted((a, b) => Number(!a.label) - Number(!b.label));
  for (const { label } of labelledFirst) {
    if (!has(nodes, label)) nodes = [over(nodes, label ?? UNKNOWN, root)];
  }
  return children.toSpliced(first, last - first, ...nodes);
}
