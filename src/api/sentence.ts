/** A parsed sentence as users get it, and as `--output json` writes it. Plain data throughout. */
import { toBrackets } from '../formats/write-brackets.js';
import type { TextToken } from '../text/tokenize.js';
import { isLeaf, ROOT, type Tree } from '../tree/tree.js';

/** `input.slice(start, end) === text`. */
export interface Token {
  text: string;
  tag: string;
  start: number;
  end: number;
}

export interface ParseTree extends Tree {
  children: ParseTree[];
  /** The node covers `tokens.slice(span[0], span[1])`. */
  span: [number, number];
}

export interface Sentence {
  /** The input from the first token to the last, as typed. */
  text: string;
  /** The tree on one line, with `(` and `)` in words written `-LRB-` and `-RRB-`. */
  brackets: string;
  tree: ParseTree;
  tokens: Token[];
  /** For the `viterbi` objective, the natural log of the best derivation's probability. */
  score: number;
  /** What was done when the normal search gave no tree. */
  fallback: string | null;
}

/** `input.slice(start, end) === text`. */
export interface Phrase {
  text: string;
  start: number;
  end: number;
  tree: ParseTree;
}

/** @internal The record of a blank line. */
export function emptySentence(): Sentence {
  const tree: ParseTree = { label: ROOT, children: [], span: [0, 0] };
  return { text: '', brackets: '', tree, tokens: [], score: 0, fallback: null };
}

/** @internal `source` is the text that the tokens were cut from, and its offset. */
export function toSentence(
  source: { text: string; start: number },
  words: TextToken[],
  { tree, score, fallback }: { tree: Tree; score: number; fallback: string | null },
): Sentence {
  const tokens: Token[] = [];
  const withSpans = (node: Tree): ParseTree => {
    const { label } = node;
    const first = tokens.length;
    if (!isLeaf(node)) {
      const children = node.children.map(withSpans);
      return { label, children, span: [first, tokens.length] };
    }
    const { text, start, end } = words[first];
    tokens.push({ text, tag: label, start, end });
    return { label, children: [], word: text, span: [first, first + 1] };
  };
  const text = source.text.slice(
    words[0].start - source.start,
    words[words.length - 1].end - source.start,
  );
  return { text, brackets: toBrackets(tree), tree: withSpans(tree), tokens, score, fallback };
}

/** The sentence's nodes with this label or tag, left to right, each before those inside it. */
export function phrases(sentence: Sentence, label: string): Phrase[] {
  const { tokens } = sentence;
  if (tokens.length === 0) return [];
  const origin = tokens[0].start;
  const found: Phrase[] = [];
  const visit = (tree: ParseTree): void => {
    if (tree.label === label) {
      const { start } = tokens[tree.span[0]];
      const { end } = tokens[tree.span[1] - 1];
      found.push({ text: sentence.text.slice(start - origin, end - origin), start, end, tree });
    }
    tree.children.forEach(visit);
  };
  visit(sentence.tree);
  return found;
}
