/** The Berkeley Parser's forms of input. */
import { EspalierError } from '../../base/errors.js';
import { escapeAtom } from '../../formats/write-brackets.js';
import { formOf } from '../../grammar/word-forms.js';
import { checkLength, type Segment } from '../../text/segment.js';
import { tokenize, type TextToken } from '../../text/tokenize.js';
import { javaWords } from '../gr/java-text.js';
import type { BerkeleyOptions } from './options.js';

export interface InputSentence {
  /** With brackets under their Penn names. */
  words: string[];
  /** With -useGoldPOS, a tag for each word. */
  tags?: string[];
  /** In Charniak's format, what the sentence is called. */
  name?: string;
}

/** Joins lines into sentences, which blank lines end. */
export class ColumnSplitter {
  /** The lines of the sentence that has not ended yet. */
  private open: Segment | undefined;

  push(lines: readonly Segment[]): Segment[] {
    return lines.flatMap((line) => {
      if (javaWords(line.text).length === 0) return this.end();
      const { open } = this;
      if (open) checkLength((open.text += `\n${line.text}`).length, open.line, 'sentence');
      else this.open = { ...line };
      return [];
    });
  }

  end(): Segment[] {
    const { open } = this;
    this.open = undefined;
    return open ? [open] : [];
  }
}

/** Brackets in words get their Penn names, which is how a grammar knows them. */
export function readSentence(segment: Segment, options: BerkeleyOptions): InputSentence {
  const sentence = options.useGoldPOS ? readColumns(segment) : readLine(segment, options);
  return { ...sentence, words: sentence.words.map(escapeAtom) };
}

function readColumns({ text, line }: Segment): InputSentence {
  const rows = text.split('\n').map((row, i) => {
    const [word, tag] = row.split('\t', 2).map((column) => javaWords(column).join(' '));
    if (word && tag) return { word, tag };
    const reason = '-useGoldPOS needs a word, a tab and a tag on each line';
    throw new EspalierError('bad-token', reason, { line: line + i });
  });
  return { words: rows.map(({ word }) => word), tags: rows.map(({ tag }) => tag) };
}

function readLine({ text, line }: Segment, options: BerkeleyOptions): InputSentence {
  const split = options.tokenize ? pennTokens : javaWords;
  if (!options.ec_format) return { words: split(text) };
  const [, name, body] = /^<s(?=[ >])([^>]*)>(.*)<\/s>$/s.exec(text.trim()) ?? [];
  if (body !== undefined) return { words: split(body), name: name.trim() };
  throw new EspalierError('bad-token', '-ec_format needs lines such as "<s id > words </s>"', {
    line,
  });
}

const PENN_BRACKETS = new Map([
  ['[', '-LRB-'],
  [']', '-RRB-'],
  ['{', '-LCB-'],
  ['}', '-RCB-'],
]);

/** Tokens as the first Penn Treebank has them: its quotes and escapes, and hyphens within words. */
function pennTokens(text: string): string[] {
  return joinCompounds(tokenize(text), text).map(({ text: token, start }) => {
    const form = formOf(token);
    const opens = /^[“‘„`]/.test(token) || (/^["']$/.test(token) && opensQuote(text, start));
    if (form === '"') return opens ? '``' : "''";
    if (form === "'") return opens ? '`' : "'";
    if (/^-[LR][RSC]B-$/.test(token)) return token;
    return PENN_BRACKETS.get(form) ?? (form.includes('://') ? form : form.replace(/[/*]/g, '\\$&'));
  });
}

function opensQuote(text: string, at: number): boolean {
  return /^[\s([{"'“‘]?$/.test(text.charAt(at - 1)) && /\S/.test(text.charAt(at + 1));
}

/** Makes one token of `well - known` and of `and / or`, where the text has no spaces. */
function joinCompounds(tokens: TextToken[], text: string): TextToken[] {
  const isJoint = (at: number): boolean =>
    at > 0 && /^[\p{L}\p{N}][-/][\p{L}\p{N}]$/u.test(text.slice(at - 1, at + 2));
  const joined: TextToken[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    if (last?.end === token.start && (isJoint(token.start) || isJoint(token.start - 1))) {
      joined[joined.length - 1] = {
        text: last.text + token.text,
        start: last.start,
        end: token.end,
      };
    } else joined.push(token);
  }
  return joined;
}
