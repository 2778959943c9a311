/** Splits a stream into lines, blank ones included. A line ends at LF, CRLF or CR. */
import { lengthFault, type Segment, type Splitter, type SplitterOptions } from './segment.js';

export class LineSplitter implements Splitter {
  private unfinished = '';
  private length = 0;
  private fault?: string;
  private line = 1;
  private afterReturn = false;

  /** @param start the offset of the stream's first character in the whole input */
  constructor(
    private start = 0,
    private readonly options: SplitterOptions = {},
  ) {}

  *push(chunk: string): Iterable<Segment> {
    if (chunk === '') return;
    let from = 0;
    if (this.afterReturn && chunk[0] === '\n') {
      from++;
      this.start++;
    }
    this.afterReturn = chunk.endsWith('\r');
    const ending = /\r\n?|\n/g;
    ending.lastIndex = from;
    for (let match = ending.exec(chunk); match; match = ending.exec(chunk)) {
      this.extend(chunk.slice(from, match.index));
      yield this.finish(match[0].length);
      from = ending.lastIndex;
    }
    this.extend(chunk.slice(from));
  }

  *end(): Iterable<Segment> {
    if (this.length > 0) yield this.finish(0);
  }

  private extend(text: string): void {
    this.length += text.length;
    this.fault ??= lengthFault(this.length, this.line, 'line', this.options);
    this.unfinished = this.fault ? '' : this.unfinished + text;
  }

  private finish(endingLength: number): Segment {
    const segment: Segment = { text: this.unfinished, start: this.start, line: this.line++ };
    if (this.fault) segment.fault = this.fault;
    this.start += this.length + endingLength;
    this.unfinished = '';
    this.length = 0;
    this.fault = undefined;
    return segment;
  }
}
