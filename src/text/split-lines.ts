/** Splits a stream into lines, blank ones included. A line ends at LF, CRLF or CR. */
import { checkLength, type Segment, type Splitter } from './segment.js';

export class LineSplitter implements Splitter {
  private unfinished = '';
  private line = 1;
  private afterReturn = false;

  /** @param start the offset of the stream's first character in the whole input */
  constructor(private start = 0) {}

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
    if (this.unfinished !== '') yield this.finish(0);
  }

  private extend(text: string): void {
    this.unfinished += text;
    checkLength(this.unfinished.length, this.line, 'line');
  }

  private finish(endingLength: number): Segment {
    const segment = { text: this.unfinished, start: this.start, line: this.line++ };
    this.start += this.unfinished.length + endingLength;
    this.unfinished = '';
    return segment;
  }
}
