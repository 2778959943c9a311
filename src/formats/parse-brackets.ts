/**
 * The syntax of Penn brackets: a stretch of text to the trees in it, exactly as written.
 * One pass, with no recursion. Finding the stretches in a file is bracket-reader.ts's job.
 */

import type { ErrorCode } from '../base/errors.js';
import { isRootLabel } from '../tree/clean.js';
import { MAX_DEPTH, TOO_DEEP } from '../tree/nesting.js';
import { leaf, phrase, type Tree } from '../tree/tree.js';
import { excerpt } from './format-reader.js';

export interface SyntaxFault {
  code: ErrorCode;
  reason: string;
  offset: number;
}

/** The trees with the offset at which each starts, or the first fault. */
export type Parsed = { trees: Tree[]; offsets: number[]; fault?: never } | { fault: SyntaxFault };

export const OPEN = 0x28;
export const CLOSE = 0x29;

/** A comment to the end of the line, or a markup tag with any text that it introduces. */
const ASIDE = /(?:#|%|;|\/\/|\*x\*).*|\/\*.*?\*\/|<[^<>\n]*>[ \t]*(?:[^(<\n][^<\n]*)?/y;

/** The name of a function or feature, before its phrase or quoted value: `:Det (`, `:t "`. */
const FEATURE = /:[A-Za-z][\w+-]{1,40}\s+\(|:[A-Za-z][\w+-]{0,40}\s+"[^\s()]/y;

/** Calls that pass the same `known` map share their label strings, which saves memory. */
export function parseBrackets(text: string, known = new Map<number, string>()): Parsed {
  const trees: Tree[] = [];
  const offsets: number[] = [];
  /** The nodes of every open phrase, outermost first; `starts` holds where each phrase's begin. */
  const nodes: Tree[] = [];
  const starts: number[] = [];
  const labels: string[] = [];
  let maxOpen = MAX_DEPTH;

  for (let at = skipSpace(text, 0); at < text.length; at = skipSpace(text, at)) {
    const code = text.charCodeAt(at);
    let node: Tree;
    if (code === OPEN) {
      const open = at;
      const labelStart = skipSpace(text, open + 1);
      const labelEnd = skipAtom(text, labelStart);
      const label = sharedLabel(text, labelStart, labelEnd, known);
      if (labels.length === 0) {
        offsets.push(open);
        maxOpen = isRootLabel(label) ? MAX_DEPTH : MAX_DEPTH - 1;
      }
      if (labels.length > maxOpen) return fault(TOO_DEEP, open, 'too-large');

      const wordStart = skipSpace(text, labelEnd);
      const wordEnd = skipAtom(text, wordStart);
      at = skipSpace(text, wordEnd);
      if (text.charCodeAt(at) !== CLOSE) {
        labels.push(label);
        starts.push(nodes.length);
        at = wordStart;
        continue;
      }
      if (wordEnd > wordStart) {
        node = leaf(label, wordAt(text, wordStart, wordEnd));
      } else if (label !== '' && labelStart > open + 1 && labelEnd === at) {
        node = leaf('', wordAt(text, labelStart, labelEnd)); // "( word)": a leaf with the empty tag.
      } else if (nodes.length === 0 && isRootLabel(label) && labels.every(isRootLabel)) {
        node = phrase(label, []); // "(())" and "(ROOT)": how parsers write a failure.
      } else if (labels.length === 0 && label === 'END_OF_TEXT_UNIT') {
        node = phrase(label, []); // Some Penn Treebank files have this between trees.
      } else {
        return fault(`"(${excerpt(label)} )" holds no word and no phrase`, open);
      }
      at++;
    } else if (code === CLOSE) {
      const label = labels.pop();
      if (label === undefined) return fault('unbalanced brackets: this ")" closes nothing', at);
      node = phrase(label, nodes.splice(starts.pop() ?? 0));
      at++;
    } else if (labels.length > 0) {
      const end = skipAtom(text, at);
      FEATURE.lastIndex = at;
      if (FEATURE.test(text)) {
        const found = `"${excerpt(text.slice(at, end))}" names a function or feature`;
        return fault(`${found}, as in CGELBank or PENMAN notation, which Penn brackets lack`, at);
      }
      node = leaf('', wordAt(text, at, end));
      at = end;
    } else {
      const end = skipAside(text, at);
      if (end === at) {
        const found = excerpt(text.slice(at, skipAtom(text, at)));
        return fault(`expected a tree in Penn brackets, but found the text "${found}"`, at);
      }
      at = end;
      continue;
    }
    (labels.length === 0 ? trees : nodes).push(node);
  }

  if (labels.length === 0) return { trees, offsets };
  return fault(
    `unbalanced brackets: the tree that starts here lacks ${labels.length} closing ")"`,
    offsets[offsets.length - 1],
  );
}

/** The writer puts a no-break space after a final backslash, which is no part of the word. */
function wordAt(text: string, start: number, end: number): string {
  if (text.charCodeAt(end - 1) !== 0xa0) return text.slice(start, end);
  return text.slice(start, end).replace(/(\\\u00a0*)\u00a0$/, '$1');
}

/** The label of the bracket that opens at `open`. */
export function labelAt(text: string, open: number): string {
  const start = skipSpace(text, open + 1);
  return text.slice(start, skipAtom(text, start));
}

/** The offset after the comments and markup that start at `at`, if any do. */
export function skipAside(text: string, at: number): number {
  const aside = new RegExp(ASIDE);
  for (aside.lastIndex = at; aside.test(text); aside.lastIndex = at) {
    at = skipSpace(text, aside.lastIndex);
  }
  return at;
}

export function skipSpace(text: string, at: number): number {
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Labels of up to four ASCII characters, which is nearly all, are keyed by those characters. */
function sharedLabel(text: string, start: number, end: number, known: Map<number, string>): string {
  if (end - start > 4) return text.slice(start, end);
  let key = 0;
  for (let i = start; i < end; i++) {
    const code = text.charCodeAt(i);
    if (code === 0 || code > 0x7f) return text.slice(start, end);
    key = (key << 7) | code;
  }
  let label = known.get(key);
  if (label === undefined) known.set(key, (label = text.slice(start, end)));
  return label;
}

function skipAtom(text: string, at: number): number {
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= CLOSE && (code >= OPEN || isSpace(code))) break;
  }
  return at;
}

/** ASCII white space only: treebanks have no-break and hair spaces inside words. */
function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

function fault(reason: string, offset: number, code: ErrorCode = 'bad-treebank'): Parsed {
  return { fault: { code, reason, offset } };
}
