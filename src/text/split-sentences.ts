/**
 * Splits a stream of English text into sentences, in linear time and bounded memory.
 * A word is judged once the rest of its line, or enough of it, has come.
 */
import { alignedSpelling, ZERO_WIDTH_SPACE } from '../base/plain-spelling.js';
import { SPACE } from './characters.js';
import { lostSpaces } from './lost-spaces.js';
import { closedBy, isClosingMarkup, isEnclosed, withoutMarkup } from './markup.js';
import { lengthFault, type Segment, type Splitter, type SplitterOptions } from './segment.js';
import { endsBefore, isTrailer, LOOKAHEAD, surelyEnds, type Gap } from './sentence-boundary.js';
import type { TextToken } from './tokenize.js';

/** Text with no sentence end in it is cut at the first space after this many characters. */
const LONGEST_SENTENCE = 10_000;

/** These may stand within a word, or start or end a terminal's code. The plain spelling decides. */
const HIDDEN = String.raw`[\x07\x1b${ZERO_WIDTH_SPACE}]`;
const SPACES = new RegExp(`[ \\n]+|(?!${HIDDEN})[${SPACE}]`, 'y');
const WORD = new RegExp(`[^${SPACE}]+|${HIDDEN}+`, 'y');
const LINE_END = /[\n\r\u2028]/g;
/** Most words are of this kind, and need no closer look. */
const PLAIN_WORD = /^[A-Za-z]*[,.]?$/;
/** A plain space is within a tag or a note, if it is within a word at all. */
const PART = new RegExp(`[^${SPACE}]+(?: +[^${SPACE}]+)*`, 'g');

export class SentenceSplitter implements Splitter {
  /** The text read is: finished sentences, `sentence`, `spaces`, `word`, `unread`. */
  private sentence: Segment | undefined;
  private spaces = '';
  private word = '';
  private unread = '';
  /** The line from the start of `word` on. */
  private ahead = '';
  /** Whether the rest of a word over the limit is being passed over. */
  private dropping = false;
  private readonly gap: Gap = {
    ...{ before: '', earlier: '', opening: '', sentence: '', closed: undefined },
    ...{ lineBreaks: 0, lineLength: 0, widest: 0 },
  };
  private line = 1;
  private lineStart: number;
  private afterReturn = false;

  /** @param position the offset of the stream's first character in the whole input */
  constructor(
    private position = 0,
    private readonly options: SplitterOptions = {},
  ) {
    this.lineStart = position;
  }

  push(chunk: string): Iterable<Segment> {
    return this.read(this.unread + chunk, false);
  }

  *end(): Iterable<Segment> {
    yield* this.read(this.unread, true);
    const finished: Segment[] = [];
    this.takeWord(finished);
    this.finish(finished);
    yield* finished;
  }

  private *read(text: string, isLast: boolean): Iterable<Segment> {
    const finished: Segment[] = [];
    let lineEnd = -1;
    let at = 0;
    while (at < text.length) {
      let run = matchAt(SPACES, text, at);
      if (run && /[<[\]]/.test(this.word) && isEnclosed(this.ahead, this.word.length)) {
        this.extendWord((run = run[0]), finished);
      } else if (run) {
        this.takeWord(finished);
        this.takeSpaces(run);
        if (this.mustEnd()) this.finish(finished);
      } else {
        if (this.word === '' && !this.dropping) {
          if (lineEnd < at) lineEnd = lineEndFrom(text, at);
          if (lineEnd === text.length && lineEnd - at < LOOKAHEAD && !isLast) break;
          this.ahead = text.slice(at, Math.min(lineEnd, at + LOOKAHEAD));
        }
        run = matchAt(WORD, text, at);
        this.extendWord(run, finished);
      }
      at += run.length;
      this.position += run.length;
      if (finished.length > 0) yield* finished.splice(0);
    }
    this.unread = text.slice(at);
  }

  private mustEnd(): boolean {
    if (!this.sentence) return false;
    return (
      this.sentence.text.length + this.spaces.length > LONGEST_SENTENCE || surelyEnds(this.gap)
    );
  }

  private finish(finished: Segment[]): void {
    if (this.sentence) finished.push(this.sentence);
    this.sentence = undefined;
  }

  private extendWord(run: string, finished: Segment[]): void {
    this.afterReturn = false;
    if (this.dropping) return;
    const start = this.position - this.word.length;
    this.word += run;
    const fault = lengthFault(this.word.length, this.line, 'text without spaces', this.options);
    if (!fault) return;
    this.finish(finished);
    finished.push({ text: '', start, line: this.line, fault });
    this.word = '';
    this.dropping = true;
  }

  private takeWord(finished: Segment[]): void {
    const { word, ahead } = this;
    this.word = '';
    this.dropping = false;
    if (word === '') return;
    const start = this.position - word.length;
    if (PLAIN_WORD.test(word)) return this.add(word, word, start, ahead, finished);
    const aligned = alignedSpelling(word);
    let reached = 0;
    for (const { 0: part, index } of (aligned?.text ?? word).matchAll(PART)) {
      const cuts = [0, ...lostSpaces(part), part.length].map((cut) => index + cut);
      for (let i = 1; i < cuts.length; i++) {
        const from = aligned?.starts[cuts[i - 1]] ?? cuts[i - 1];
        const to = aligned?.ends[cuts[i] - 1] ?? cuts[i];
        const plain = part.slice(cuts[i - 1] - index, cuts[i] - index);
        // Within a long word, what was read ahead has run out.
        const rest =
          word.length < LOOKAHEAD ? ahead.slice(from) : word.slice(from, from + LOOKAHEAD);
        this.spaces += word.slice(reached, from);
        this.add(word.slice(from, to), plain, start + from, rest, finished);
        reached = to;
      }
    }
    if (this.sentence) this.spaces += word.slice(reached);
  }

  /** Adds the word to the sentence, or finishes that and opens the next. */
  private add(
    typed: string,
    plain: string,
    start: number,
    ahead: string,
    finished: Segment[],
  ): void {
    const { gap, sentence } = this;
    const word = withoutMarkup(plain);
    const trails = (gap.lineBreaks === 0 && isTrailer(word)) || isClosingMarkup(plain);
    if (sentence && (trails || !endsBefore(gap, ahead))) {
      gap.sentence = sentence.text += this.spaces + typed;
      if (!trails) gap.earlier = gap.before;
      gap.before = trails ? gap.before.slice(-LOOKAHEAD) + word : word;
      gap.closed = closedBy(plain) ?? (trails ? gap.closed : undefined);
    } else {
      this.finish(finished);
      this.sentence = { text: typed, start, line: this.line };
      gap.sentence = typed;
      gap.earlier = '';
      gap.before = gap.opening = word;
      gap.closed = closedBy(plain);
    }
    gap.lineBreaks = 0;
    this.spaces = '';
  }

  private takeSpaces(spaces: string): void {
    const { gap } = this;
    if (this.sentence) this.spaces += spaces;
    for (let i = 0; i < spaces.length; i++) {
      const character = spaces[i];
      const isReturn = character === '\r';
      const endsLine = isReturn || (character === '\n' && !this.afterReturn);
      if (endsLine) this.line++;
      if (endsLine || character === '\u2028') {
        gap.lineBreaks++;
        gap.lineLength = this.position + i - this.lineStart;
        gap.widest = gap.lineBreaks > 1 ? 0 : Math.max(gap.widest, gap.lineLength);
      }
      if (endsLine || character === '\n' || character === '\u2028') {
        this.lineStart = this.position + i + 1;
      }
      if (character === '\f' || character === '\u2029') gap.lineBreaks += 2;
      this.afterReturn = isReturn;
    }
  }
}

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : '';
}

function lineEndFrom(text: string, at: number): number {
  LINE_END.lastIndex = at;
  return LINE_END.exec(text)?.index ?? text.length;
}

/** The sentences of an English text. */
export function splitSentences(text: string): TextToken[] {
  const splitter = new SentenceSplitter();
  return [...splitter.push(text), ...splitter.end()].map(({ text: sentence, start }) => ({
    text: sentence,
    start,
    end: start + sentence.length,
  }));
}
