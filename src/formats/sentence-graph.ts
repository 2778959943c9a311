/**
 * A sentence of NEGRA export or TIGER-XML, whose branches may cross, made into a tree with its words
 * in order. From the bottom up, a phrase with gaps keeps one run of adjacent children and hands the
 * others to its parent. Unattached words make no gap: each joins the lowest phrase around it.
 */
import { EspalierError } from '../base/errors.js';
import { category, isRootLabel } from '../tree/clean.js';
import { MAX_DEPTH, TOO_DEEP } from '../tree/nesting.js';
import { leaf, phrase, type Tree } from '../tree/tree.js';
import { excerpt, type Found } from './format-reader.js';

export interface GraphNode {
  label: string;
  /** Absent on a phrase. The words of a graph are listed in the sentence's order. */
  word?: string;
  /** Absent on a node that hangs from the root, or from nothing. */
  parent?: GraphNode;
  /** The label of the edge to its parent. */
  edge?: string;
  line: number;
}

/** A finished subtree over the words first..last. */
interface Piece {
  tree: Tree;
  first: number;
  last: number;
  node: GraphNode;
}

/** Making a tree continuous takes time of its nodes times its depth. */
export const MAX_GRAPH_NODES = 20_000;

/**
 * @param link gives the sentence's nodes with their parents set, or throws its fault
 */
export function graphSentence(
  link: () => GraphNode[],
  { file, line, id }: { file?: string; line: number; id?: string },
): Found {
  try {
    return { tree: toTree(link()), line, id };
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    return error.at({ file, line, ...error.place });
  }
}

export function graphFault(reason: string, line: number): EspalierError {
  return new EspalierError('bad-treebank', reason, { line });
}

export function checkNodeCount(count: number): void {
  if (count <= MAX_GRAPH_NODES) return;
  const reason = 'this sentence has more than the limit of 20,000 words and phrases';
  throw new EspalierError('too-large', reason);
}

function toTree(nodes: GraphNode[]): Tree {
  const children = new Map<GraphNode | undefined, GraphNode[]>([[undefined, []]]);
  for (const node of nodes) children.set(node, []);
  for (const node of nodes) children.get(node.parent)!.push(node);
  const tops = children.get(undefined)!;
  const isRoot = (node: GraphNode): boolean => node.word === undefined && isRootLabel(node.label);
  const underRoot = tops.flatMap((node) => (isRoot(node) ? children.get(node)! : [node]));

  const words = nodes.filter(({ word }) => word !== undefined);
  const wordPieces = new Map<GraphNode, Piece>(
    words.map((node, i) => [
      node,
      { tree: leaf(labelOf(node), node.word!), first: i, last: i, node },
    ]),
  );
  const loose = new Set(underRoot);
  /** For each position, how many attached words stand before it. */
  const attached = [0];
  words.forEach((word, i) => attached.push(attached[i] + (loose.has(word) ? 0 : 1)));

  /** The pieces' trees, with the unattached words among them from `from` up to `to`. */
  function fill(pieces: Piece[], from: number, to: number): Tree[] {
    const trees: Tree[] = [];
    const addWords = (end: number): void => {
      for (; from < end; from++) trees.push(wordPieces.get(words[from])!.tree);
    };
    for (const { tree, first, last } of pieces) {
      addWords(first);
      trees.push(tree);
      from = last + 1;
    }
    addWords(to);
    return trees;
  }

  const unreached = new Set(nodes.filter((node) => node.parent && !loose.has(node)));
  function piecesOf(siblings: GraphNode[], depth: number): Piece[] {
    if (depth > MAX_DEPTH) throw new EspalierError('too-large', TOO_DEEP);
    return siblings.flatMap((node) => build(node, depth)).sort((a, b) => a.first - b.first);
  }

  /** The node's own piece, and those that it hands up. */
  function build(node: GraphNode, depth: number): Piece[] {
    unreached.delete(node);
    if (node.word !== undefined) return [wordPieces.get(node)!];
    const pieces = piecesOf(children.get(node)!, depth + 1);
    if (pieces.length === 0) return [];
    const runs: Piece[][] = [];
    pieces.forEach((piece, i) => {
      const adjacent = i > 0 && attached[piece.first] === attached[pieces[i - 1].last + 1];
      if (adjacent) runs[runs.length - 1].push(piece);
      else runs.push([piece]);
    });
    const kept = runToKeep(node, runs);
    const [{ first }, { last }] = [kept[0], kept[kept.length - 1]];
    const own = { tree: phrase(labelOf(node), fill(kept, first, last + 1)), first, last, node };
    return runs.flatMap((run) => (run === kept ? [own] : run));
  }

  const phrases = underRoot.filter(({ word }) => word === undefined);
  const trees = fill(piecesOf(phrases, 1), 0, words.length);
  for (const { label, line } of unreached) {
    throw graphFault(`"${excerpt(label)}" hangs from a cycle of phrases, not from the root`, line);
  }
  return phrase(tops.find(isRoot)?.label ?? 'VROOT', trees);
}

/** The run with the head, else with the end of the noun kernel, else the longest of its own. */
function runToKeep(node: GraphNode, runs: Piece[][]): Piece[] {
  const isOwn = (piece: Piece): boolean => piece.node.parent === node;
  const has = (edge: string) => (run: Piece[]) =>
    run.some((piece) => isOwn(piece) && piece.node.edge?.toUpperCase() === edge);
  const width = (run: Piece[]): number => run[run.length - 1].last - run[0].first;
  return (
    runs.find(has('HD')) ??
    runs.findLast(has('NK')) ??
    runs.filter((run) => run.some(isOwn)).reduce((a, b) => (width(b) > width(a) ? b : a))
  );
}

/** As in Penn brackets: the edge is a function tag, so a category's own hyphens must give way. */
function labelOf({ label, edge = '' }: GraphNode): string {
  const base = category(label) === label ? label : label.replace(/[-=]/g, '_');
  const tagged = `${base}-${edge}`;
  return /^-*$/.test(edge) || category(tagged) !== base ? base : tagged;
}
