/** A parsed sentence as users get it, and as `--output json` writes it. Plain data throughout. */
import type { ScoredTree } from '../chart/decode/annotate.js';
import type { Candidate, Parse } from '../chart/decode/inference.js';
import { toBrackets } from '../formats/write-brackets.js';
import type { TextToken } from '../text/tokenize.js';
import { EMPTY_TAG } from '../tree/clean.js';
import { isLeaf, ROOT, type Tree } from '../tree/tree.js';
import type { UdWord } from '../ud/convert.js';
import type { InferenceOptions } from './parser-options.js';

/** A word of a parsed sentence. `input.slice(start, end) === text`. */
export interface Token {
  /** The word as typed. */
  text: string;
  /** Its part of speech. */
  tag: string;
  /** Where the word starts in the input, in UTF-16 code units. */
  start: number;
  /** The offset just after the word. */
  end: number;
}

/** A node of a parse, with its place in the tokens and in the input. */
export interface ParseTree extends Tree {
  /** Empty on a leaf. */
  children: ParseTree[];
  /** The node covers `tokens.slice(span[0], span[1])`, which is nothing for an empty element. */
  span: [number, number];
  /** Where the node starts in the input, in UTF-16 code units. */
  start: number;
  /** Where it ends in the input: the node covers `input.slice(start, end)`. */
  end: number;
  /**
   * With `confidence`: the probability of a node with this label over this span. It is the
   * posterior, calibrated if the model has a calibration.
   */
  confidence?: number;
  /** With `substates`. A node in the middle of a unary chain has none. */
  substate?: number;
}

/** One tree of a k-best list. */
export interface Alternative {
  /** The tree on one line. */
  brackets: string;
  /** Its score under the objective. */
  score: number;
  /** With `probabilities`: the natural log of this tree's probability. */
  logProbability?: number | null;
}

/**
 * A parsed sentence. Plain data, as `espalier parse --output json` writes it. A blank line gives
 * one with no tokens, and `''` as `brackets`.
 */
export interface Sentence {
  /** The input from the first token to the last, as typed. For CoNLL-U, the words with spaces between. */
  text: string;
  /** The tree on one line, with `(` and `)` in words written `-LRB-` and `-RRB-`. */
  brackets: string;
  /** The best tree, under `ROOT`. */
  tree: ParseTree;
  /** The words, with their tags and offsets. */
  tokens: Token[];
  /** The objective's score. For `viterbi`, the natural log of the best derivation's probability. */
  score: number;
  /**
   * Null, or what was done when the normal search gave no tree: `widened`, `coarse`, `joined`,
   * `forced`, `budget` or `split`.
   */
  fallback: string | null;
  /** With `kbest`: distinct trees, highest score first. The first is the sentence's own. */
  kbest?: Alternative[];
  /** With `samples`: trees drawn from the posterior. */
  samples?: { brackets: string }[];
  /** With `probabilities`: natural logs under the first grammar, or null where it gives none. */
  logProbability?: { sentence: number | null; tree: number | null };
  /** With `heads`, or a lexicalized model: each token's head, counted from 1; 0 for the root. */
  heads?: number[];
  /** With `ud`: each token's place in Universal Dependencies. */
  ud?: UdWord[];
  /** For the agenda searches: how many items went on the agenda, and came off it. */
  stats?: { pushed: number; popped: number; built?: number };
}

/** @internal The record of a blank line. */
export function emptySentence({ kbest, samples, heads, ud }: InferenceOptions = {}): Sentence {
  const tree: ParseTree = { label: ROOT, children: [], span: [0, 0], start: 0, end: 0 };
  const lists = {
    ...(kbest && { kbest: [] }),
    ...(samples && { samples: [] }),
    ...(heads && { heads: [] }),
    ...(ud && { ud: [] }),
  };
  return { text: '', brackets: '', tree, tokens: [], score: 0, fallback: null, ...lists };
}

/** @internal `source` is what the words were cut from. Without it, `text` is the words with spaces between. */
export function toSentence(
  words: TextToken[],
  parse: Parse & Pick<Sentence, 'ud'>,
  { substates, probabilities, emptyElements = false }: InferenceOptions = {},
  source?: { text: string; start: number },
): Sentence {
  const [{ start }, { end }] = [words[0], words[words.length - 1]];
  const text = source?.text.slice(start - source.start, end - source.start) ?? spaced(words);
  const write = ({ tree, brackets }: Omit<Candidate, 'score'>): string =>
    substates ? toBrackets(withSubstates(tree)) : (brackets ?? toBrackets(tree));
  const { score, fallback, kbest, samples, heads, ud, stats } = parse;
  const tokens: Token[] = [];
  const tree = withSpans(parse.tree, words, tokens, emptyElements);
  const sentence: Sentence = { text, brackets: write(parse), tree, tokens, score, fallback };
  if (kbest) {
    sentence.kbest = kbest.map((candidate) => ({
      brackets: write(candidate),
      score: candidate.score,
      ...(probabilities && { logProbability: finite(candidate.logProbability) }),
    }));
  }
  if (samples) sentence.samples = samples.map((tree) => ({ brackets: write({ tree }) }));
  if (probabilities) {
    const [whole, own] = [parse.sentenceLogProbability, parse.logProbability].map(finite);
    sentence.logProbability = { sentence: whole, tree: own };
  }
  if (heads) sentence.heads = heads;
  if (ud) sentence.ud = ud;
  if (stats) sentence.stats = stats;
  return sentence;
}

/** @internal */
export function spaced(words: readonly { text: string }[]): string {
  return words.map(({ text }) => text).join(' ');
}

/** JSON has no infinity. */
function finite(value = -Infinity): number | null {
  return value > -Infinity ? value : null;
}

/** Adds to `tokens` as it meets the leaves. With `hasEmpties`, a `-NONE-` leaf is no token. */
function withSpans(
  node: ScoredTree,
  words: TextToken[],
  tokens: Token[],
  hasEmpties: boolean,
): ParseTree {
  const { label, word, functions, coindex, confidence, substate } = node;
  const first = tokens.length;
  let tree: ParseTree;
  if (!isLeaf(node)) {
    const children = node.children.map((child) => withSpans(child, words, tokens, hasEmpties));
    const [start, end] = first < tokens.length ? [tokens[first].start, tokens.at(-1)!.end] : [0, 0];
    tree = { label, children, span: [first, tokens.length], start, end };
    if (hasEmpties && first < tokens.length) placeEmpties(tree, start);
  } else if (hasEmpties && label === EMPTY_TAG) {
    tree = { label, children: [], word, span: [first, first], start: 0, end: 0 };
  } else {
    const { text, start, end } = words[first];
    tokens.push({ text, tag: label, start, end });
    tree = { label, children: [], word: text, span: [first, first + 1], start, end };
  }
  if (functions) tree.functions = functions;
  if (coindex !== undefined) tree.coindex = coindex;
  if (confidence !== undefined) tree.confidence = confidence;
  if (substate !== undefined) tree.substate = substate;
  return tree;
}

/** An empty child lies at the end of the sister before it, or else at its parent's start. */
function placeEmpties({ children }: ParseTree, offset: number): void {
  for (const child of children) {
    if (child.span[0] === child.span[1]) {
      child.start = child.end = offset;
      placeEmpties(child, offset);
    }
    offset = child.end;
  }
}

/** @internal The root has only one substate, and keeps its label. */
export function withSubstates(tree: ScoredTree): Tree {
  const { label, substate, children } = tree;
  const isPlain = substate === undefined || label === ROOT;
  return {
    ...tree,
    label: isPlain ? label : `${label}-${substate}`,
    children: children.map(withSubstates),
  };
}
