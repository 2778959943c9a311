/** Decodes a stream in a known encoding, and places each invalid byte on its line. */
import { isUtf8 } from 'node:buffer';
import { EspalierError } from '../../base/errors.js';
import type { Decoder, DecoderFactory } from './encodings.js';

const REPLACEMENT = '\ufffd';

export class LineDecoder {
  /** Only the strict one can tell an invalid byte from a U+FFFD that is in the text. */
  private strict!: Decoder;
  private lenient!: Decoder;
  private line = 1;
  private damagedLine = 0;

  /** Without `onDamage`, an invalid byte is an error, which follows the text before it. */
  constructor(
    decoders: DecoderFactory,
    private readonly file: string,
    private readonly onDamage?: (error: EspalierError) => void,
  ) {
    this.switchTo(decoders);
  }

  /** Only between characters. */
  switchTo(decoders: DecoderFactory): void {
    this.strict = decoders(true);
    this.lenient = decoders(false);
  }

  /** The text, if there is any. No bytes mark the end. */
  *decode(bytes?: Buffer): Generator<string> {
    // A U+FFFD that is in the text must not be blamed for a fault on another line.
    let from = 0;
    if (bytes?.includes(REPLACEMENT) && !isUtf8(bytes)) {
      for (let end; (end = bytes.indexOf('\n', from) + 1) > 0; from = end) {
        yield* this.decodePiece(bytes.subarray(from, end));
      }
    }
    yield* this.decodePiece(bytes?.subarray(from));
  }

  private *decodePiece(bytes?: Buffer): Generator<string> {
    const text = this.lenient.decode(bytes, { stream: bytes !== undefined });
    let counted = 0;
    let at = this.isValid(bytes) ? -1 : text.indexOf(REPLACEMENT);
    for (; at >= 0; at = text.indexOf(REPLACEMENT, at + 1)) {
      this.countLines(text.slice(counted, at));
      counted = at;
      if (this.line === this.damagedLine) continue;
      const reason = `the bytes here are not valid ${this.strict.encoding}; name the right encoding with --encoding`;
      const error = new EspalierError('bad-file', reason, { file: this.file, line: this.line });
      if (!this.onDamage) {
        if (at > 0) yield text.slice(0, at);
        throw error;
      }
      this.onDamage(error);
      this.damagedLine = this.line;
    }
    this.countLines(text.slice(counted));
    if (text !== '') yield text;
  }

  private isValid(bytes?: Buffer): boolean {
    try {
      this.strict.decode(bytes, { stream: bytes !== undefined });
      return true;
    } catch {
      return false;
    }
  }

  private countLines(text: string): void {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
  }
}
