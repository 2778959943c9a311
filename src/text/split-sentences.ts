/**
 * Splits a stream of English text into sentences, in linear time and bounded memory.
 * A blank line always ends a sentence; a single line break does not, so wrapped text reads whole.
 */
import { SPACE } from './characters.js';
import { lengthFault, type Segment, type Splitter, type SplitterOptions } from './segment.js';
import { endsBefore, surelyEnds } from './sentence-boundary.js';

/** Text with no sentence end in it is cut at the first space after this many characters. */
const LONGEST_SENTENCE = 10_000;

const RUNS = new RegExp(`([${SPACE}]+)|[^${SPACE}]+`, 'g');
const DETACHED_CLOSER = /^(?:[)\]}”»]|'')$/;

export class SentenceSplitter implements Splitter {
  /** The text read is: finished sentences, `sentence`, `spaces`, `word`. */
  private sentence: Segment | undefined;
  private spaces = '';
  private word = '';
  private readonly gap = { before: '', first: true, lineBreaks: 0 };
  /** Whether the rest of a word over the limit is being passed over. */
  private dropping = false;
  private line = 1;
  private afterReturn = false;

  /** @param position the offset of the stream's first character in the whole input */
  constructor(
    private position = 0,
    private readonly options: SplitterOptions = {},
  ) {}

  *push(chunk: string): Iterable<Segment> {
    const runs = new RegExp(RUNS);
    for (let run = runs.exec(chunk); run; run = runs.exec(chunk)) {
      if (run[1]) {
        const finished = this.takeWord();
        if (finished) yield finished;
        this.dropping = false;
        this.takeSpaces(run[0]);
        if (this.sentence && this.mustEnd(this.sentence)) yield* this.finish();
      } else if (!this.dropping) {
        const start = this.position - this.word.length;
        this.afterReturn = false;
        this.word += run[0];
        const fault = lengthFault(this.word.length, this.line, 'text without spaces', this.options);
        if (fault) {
          yield* this.finish();
          yield { text: '', start, line: this.line, fault };
          this.word = '';
          this.dropping = true;
        }
      }
      this.position += run[0].length;
    }
  }

  *end(): Iterable<Segment> {
    const finished = this.takeWord();
    if (finished) yield finished;
    yield* this.finish();
  }

  private mustEnd({ text }: Segment): boolean {
    return text.length + this.spaces.length > LONGEST_SENTENCE || surelyEnds(this.gap);
  }

  private *finish(): Iterable<Segment> {
    if (this.sentence) yield this.sentence;
    this.sentence = undefined;
  }

  /** Adds the word to its sentence. If it opens a new one, returns the one before. */
  private takeWord(): Segment | undefined {
    const { word, gap, sentence } = this;
    if (word === '') return undefined;
    const continues = sentence !== undefined && !endsBefore(gap, word);
    if (continues) sentence.text += this.spaces + word;
    else this.sentence = { text: word, start: this.position - word.length, line: this.line };
    gap.before = continues && DETACHED_CLOSER.test(word) ? gap.before + word : word;
    gap.first = !continues;
    gap.lineBreaks = 0;
    this.word = this.spaces = '';
    return continues ? undefined : sentence;
  }

  private takeSpaces(spaces: string): void {
    if (this.sentence) this.spaces += spaces;
    for (const character of spaces) {
      if (character === '\r' || (character === '\n' && !this.afterReturn)) {
        this.line++;
        this.gap.lineBreaks++;
      }
      if (character === '\f' || character === '\u2029') this.gap.lineBreaks += 2;
      this.afterReturn = character === '\r';
    }
  }
}
