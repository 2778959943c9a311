/** Tokens and sentences that a user gives, or that a user's own functions find, checked and placed. */
import { EspalierError } from '../base/errors.js';
import type { InputToken } from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';
import { check, isObject } from '../base/check-options.js';

/** A word, or a word with the tag that it must get. */
export type TokenInput = string | { text: string; tag?: string };

/**
 * A piece of a text. Without `start` it is the next place where its `text` stands. With `start` and
 * `end`, it is what stands there, however `text` respells it.
 */
export type TextPiece = string | { text?: string; start?: number; end?: number; tag?: string };

/** Cuts a text into pieces, in order. What it leaves out is not parsed. */
export type Segmenter = (text: string) => Iterable<TextPiece>;

function refusal(what: string, index: number, fault: string): EspalierError {
  return new EspalierError('bad-token', `the ${what} at index ${index} ${fault}`, { index });
}

function checkedTag(tag: unknown, index: number): string | undefined {
  if (tag === undefined || typeof tag === 'string') return tag;
  throw refusal('token', index, 'has a tag that is no string');
}

/** @internal Their offsets count in the tokens joined by single spaces. */
export function givenTokens(given: readonly TokenInput[]): InputToken[] {
  check('the tokens', given, {
    expected: 'a list',
    accepts: Array.isArray,
    hint: (value) => (typeof value === 'string' ? 'parse takes a text' : undefined),
  });
  let end = -1;
  return Array.from(given, (token: unknown, index) => {
    const { text, tag } = isObject(token) ? token : { text: token, tag: undefined };
    if (typeof text !== 'string')
      throw refusal('token', index, 'is neither a string nor {text, tag}');
    if (text.trim() === '') throw refusal('token', index, 'is empty or all space');
    const start = end + 1;
    end = start + text.length;
    return { text, tag: checkedTag(tag, index), start, end };
  });
}

/** @internal */
export function ownTokens({ text, start }: Segment, tokenizer: Segmenter): InputToken[] {
  if (text.trim() === '') return [];
  return place(text, tokenizer, 'token').map((token) => ({
    ...token,
    start: start + token.start,
    end: start + token.end,
  }));
}

/** @internal */
export function ownSentences(whole: string, splitter: Segmenter): Segment[] {
  let line = 1;
  let counted = 0;
  return place(whole, splitter, 'sentence').map(({ text, start }) => {
    for (; counted < start; counted++) if (whole[counted] === '\n') line++;
    return { text, start, line };
  });
}

/** Pieces of only space are passed over, since many tokenizers give the gaps too. */
function place(source: string, cutter: Segmenter, what: 'token' | 'sentence'): InputToken[] {
  const pieces = cutter(source);
  check(`what the ${what === 'token' ? 'tokenizer' : 'splitter'} returns`, pieces, {
    expected: 'a list',
    accepts: (value) => isObject(value) && Symbol.iterator in value,
  });
  let reached = 0;
  return Array.from(pieces).flatMap((piece: unknown, index) => {
    const given: Record<string, unknown> = isObject(piece) ? piece : { text: piece };
    const spelling = typeof given.text === 'string' ? given.text : undefined;
    const { start = spelling === undefined ? NaN : source.indexOf(spelling, reached) } = given;
    const { end = spelling === undefined ? NaN : Number(start) + spelling.length } = given;
    if (!Number.isInteger(start) || !Number.isInteger(end)) {
      throw refusal(what, index, 'is neither a string nor {text} nor {start, end}');
    }
    const [from, to] = [start as number, end as number];
    if (from < 0 && given.start === undefined) {
      const shown = JSON.stringify(spelling?.slice(0, 30));
      throw refusal(
        what,
        index,
        `(${shown}) is not in the rest of the text; give its start and end`,
      );
    }
    if (from < reached || to < from || to > source.length) {
      throw refusal(what, index, 'overlaps the one before, or lies outside the text');
    }
    reached = to;
    const text = source.slice(from, to);
    return text.trim() === ''
      ? []
      : { text, start: from, end: to, tag: checkedTag(given.tag, index) };
  });
}
