/**
 * The streaming Penn reader: chunks of text in, trees and located faults out, in linear time.
 *
 * Counting brackets cannot tell where a damaged tree ends, so layout decides. Lines are gathered
 * into a block until the next tree starts at the block's margin. A block with a ")" too many thus
 * fails whole and leaks no fragments, and one with a ")" too few is cut where the next trees start.
 */

import { EspalierError } from '../base/errors.js';
import { isRootLabel } from '../tree/clean.js';
import { parseBracketedWords } from './bracketed-words.js';
import { checkTreeText, LineReader } from './format-reader.js';
import { withPlainLayout } from './odd-spaces.js';
import {
  CLOSE,
  labelAt,
  OPEN,
  parseBrackets,
  skipAside,
  skipSpace,
  type Parsed,
} from './parse-brackets.js';

interface Block {
  text: string;
  line: number;
  margin: number;
  label: string;
  /** Opening brackets less closing ones. */
  depth: number;
  hasClose: boolean;
  /** Offsets of the lines that would start trees, were the block's brackets not still open. */
  seams: number[];
}

/** A block still open after this many seams is a damaged tree, not one without indentation. */
const MAX_SEAMS = 2000;

const BLOCK_COMMENTS = [
  ['/*', '*/'],
  ['/~*', '*~/'],
  ['<!--', '-->'],
  ['<+', '+>'],
];

/** Indented lines after a whole tree stop counting as its damaged end when it is this long. */
const MAX_DAMAGED = 100_000;

/** A sentence's number or name, in a column before its tree. */
const ID_COLUMN = /^[\w.:-]{1,60}\t(?=\((?:[^\s()]{1,60}\s{0,200}| {0,200})\(.*\)\s{0,200}$)/;

const CONLL_WORD = /^\d+(?:-\d+)?(?:\t[^\t]*){7}/;

export class BracketReader extends LineReader {
  private block?: Block;
  private comment?: { end: string; line: number };
  private sawTree = false;
  private sawBracketedWords = false;
  private readonly labels = new Map<number, string>();

  protected finish(): void {
    this.closeBlock();
    if (!this.comment) return;
    const reason = `the comment that starts here is never closed by "${this.comment.end}"`;
    const place = { file: this.file, line: this.comment.line };
    this.found.push(new EspalierError('bad-treebank', reason, place));
  }

  protected takeLine(typed: string): void {
    const line = withPlainLayout(typed);
    const indent = skipSpace(line, 0);
    if (this.block && this.continues(this.block, line, indent)) {
      this.block.text += '\n' + line;
      this.block.depth += bracketBalance(line, indent);
      this.block.hasClose ||= line.includes(')');
      checkTreeText(this.block.text.length, 'tree', { file: this.file, line: this.block.line });
      return;
    }
    this.closeBlock();
    const from = (line[0] !== '(' && ID_COLUMN.exec(line)?.[0].length) || indent;
    if (!this.sawTree && !this.comment && from === indent) this.refuseDependencies(line);
    const start = line[from] === '(' && !this.comment ? from : this.skipComments(line, from);
    if (line.slice(start).trim() === '') return;

    const isTree = line[start] === '(';
    this.sawTree ||= isTree;
    this.block = {
      text: start === indent ? line : ' '.repeat(start) + line.slice(start),
      line: this.lines,
      margin: indent,
      label: labelAt(line, start),
      depth: isTree ? bracketBalance(line, start) : 0,
      hasClose: line.includes(')', start),
      seams: [],
    };
    if (!isTree) this.closeBlock();
  }

  private continues(block: Block, line: string, indent: number): boolean {
    if (block.depth <= 0 && block.text.length > MAX_DAMAGED && line[indent] !== ')') return false;
    if (indent === line.length) return true;
    const atMargin = indent <= block.margin;
    if (line[indent] !== '(') {
      if (ID_COLUMN.test(line)) return false;
      if (block.depth > 0 || line[indent] === ')') return true;
      return !atMargin && !/[#%;/<]/.test(line[indent]) && line.trim() !== '';
    }
    if (block.depth <= 0) return !atMargin && !startsRoot(line, indent);
    if (!atMargin || !block.hasClose) return true;
    if (startsRoot(line, indent) || block.seams.length === MAX_SEAMS) return false;
    block.seams.push(block.text.length + 1 + indent);
    return true;
  }

  /** The offset of the first thing on a line between trees that is neither comment nor markup. */
  private skipComments(line: string, at: number): number {
    for (;;) {
      if (this.comment) {
        const end = line.indexOf(this.comment.end, at);
        if (end < 0) return line.length;
        at = skipSpace(line, end + this.comment.end.length);
        this.comment = undefined;
      }
      const marks = BLOCK_COMMENTS.find(([start]) => line.startsWith(start, at));
      if (!marks) return skipAside(line, at);
      this.comment = { end: marks[1], line: this.lines };
      at += marks[0].length;
    }
  }

  private refuseDependencies(line: string): void {
    if (!CONLL_WORD.test(line)) return;
    const reason =
      'this file is CoNLL, which has no phrases; parse its words with "parse --input conllu"';
    throw new EspalierError('bad-treebank', reason, { file: this.file, line: this.lines });
  }

  /** `(NN (nasi goreng))` is also Penn brackets, so the trees before it decide. */
  private parse(text: string): Parsed {
    const parsed = parseBrackets(text, this.labels);
    if (!parsed.fault && !this.sawBracketedWords) return parsed;
    const bracketed = parseBracketedWords(text, this.sawBracketedWords);
    this.sawBracketedWords ||= bracketed !== undefined;
    return bracketed ?? parsed;
  }

  private closeBlock(): void {
    const block = this.block;
    if (!block) return;
    this.block = undefined;
    const { text, seams } = block;
    const locate = locator(block);
    const take = (start: number, end: number, cuts?: () => number[]): void => {
      const parsed = this.parse(text.slice(start, end));
      if (!parsed.fault) {
        parsed.trees.forEach((tree, i) => {
          this.found.push({ tree, line: locate(start + parsed.offsets[i]).line });
        });
      } else if (cuts) {
        takePieces(cuts());
      } else {
        const { code, reason, offset } = parsed.fault;
        const place = { file: this.file, ...locate(start + offset) };
        this.found.push(new EspalierError(code, reason, place));
      }
    };
    const takePieces = (cuts: number[]): void => {
      [0, ...cuts].forEach((start, i) => take(start, cuts[i] ?? text.length));
    };

    // One tree's missing ")" and a later tree's extra one would otherwise join them in silence.
    const allAlike = seams.length > 0 && seams.every((at) => labelAt(text, at) === block.label);
    if (allAlike || (seams.length > 0 && block.depth > 0)) takePieces(seams);
    else take(0, text.length, () => laterRoots(text));
  }
}

function startsRoot(text: string, open: number): boolean {
  const label = labelAt(text, open);
  return isRootLabel(label) && label.toUpperCase() !== 'S1';
}

/** Where trees start after the first, for text that holds several on a line. */
function laterRoots(text: string): number[] {
  return Array.from(text.matchAll(/\)\s*(?=\((?:ROOT|TOP)?\s*\()/g), (m) => m.index + m[0].length);
}

function bracketBalance(line: string, from: number): number {
  let balance = 0;
  for (let i = from; i < line.length; i++) {
    const code = line.charCodeAt(i);
    if (code === OPEN) balance++;
    else if (code === CLOSE) balance--;
  }
  return balance;
}

/** Turns offsets into a block, asked for in rising order, into lines and columns. */
function locator({ text, line }: Block): (offset: number) => { line: number; column: number } {
  let lineStart = 0;
  let scanned = 0;
  return (offset) => {
    for (; scanned < offset; scanned++) {
      if (text[scanned] !== '\n') continue;
      line++;
      lineStart = scanned + 1;
    }
    return { line, column: offset - lineStart + 1 };
  };
}
