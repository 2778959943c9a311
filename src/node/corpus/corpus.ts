/** The input of a parsing run: its files, their constraints, and the shard that is wanted. */
import { createReadStream, fstatSync } from 'node:fs';
import { access, constants, stat, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import type { Batch } from '../../batch/batch.js';
import type { InputFormat } from '../../text/input-formats.js';
import type { ReadTextOptions } from '../io/decode.js';
import { openUnnamed } from '../io/draft.js';
import { fileError, writeError } from '../io/file-error.js';
import { withConstraints } from './read-constraints.js';
import { lenientSource, readSegments, type OnForm } from './read-segments.js';

const BLOCK_BYTES = 1 << 16;

/** The `index`-th of `count` consecutive parts, from 1. */
export interface Shard {
  /** From 1. */
  index: number;
  /** How many parts there are. */
  count: number;
}

export interface CorpusOptions extends ReadTextOptions {
  /** How the input is cut into segments. */
  format: InputFormat | 'jsonl';
  /** Stands in place of the files. */
  text?: string;
  /** A file with a line for each sentence. */
  constraints?: string;
  /** The part that is wanted. The default is all. */
  shard?: Shard;
  /** Told what each source's first lines look like. */
  onForm?: OnForm;
  /** Gives each segment its number in the whole input, from 1, as its `id`. */
  numbered?: boolean;
}

export class Corpus {
  /** The shard's segments are those from `first` up to `end`. */
  range = { first: 0, end: Infinity };
  /** Whether reading has stopped at a fault in the input. */
  failed = false;
  /** How many have been read. */
  characters = 0;
  /** Of the inputs that can be read only once. */
  private readonly copies = new Map<string, FileHandle>();

  private constructor(
    private readonly files: readonly string[],
    private readonly options: CorpusOptions,
  ) {}

  /** A misspelt name is reported now, not after the files before it have been parsed. */
  static async open(files: readonly string[], options: CorpusOptions): Promise<Corpus> {
    for (const file of files.filter((name) => name !== '-')) {
      await access(file, constants.R_OK).catch((error: unknown) => {
        throw fileError(error, file);
      });
    }
    const corpus = new Corpus(files, options);
    if (options.shard) await corpus.locate(options.shard);
    return corpus;
  }

  /** Saves what comes from pipes in temporary files, so that it can be read again. */
  async keep(): Promise<void> {
    for (const file of this.files) {
      const stats = await statsOf(file);
      if (this.copies.has(file) || stats.isDirectory() || (file !== '-' && stats.isFile()))
        continue;
      this.copies.set(file, await copyOf(file));
    }
  }

  /** The SHA-256 of every input's bytes; none if some can be read only once. */
  async digest(): Promise<string | undefined> {
    const { createHash } = await import('node:crypto');
    const { text = '', constraints } = this.options;
    const whole = createHash('sha256').update(text);
    for (const file of constraints ? [...this.files, constraints] : this.files) {
      const copy = this.copies.get(file);
      if (!copy && !(await statsOf(file)).isFile()) return undefined;
      const hash = createHash('sha256');
      // Reading at a position leaves that of standard input where it is.
      const place = file === '-' ? { fd: 0, start: 0, autoClose: false } : {};
      try {
        for await (const block of copy ? blocksOf(copy) : createReadStream(file, place)) {
          hash.update(block as Buffer);
        }
      } catch (error) {
        throw fileError(error, file);
      }
      whole.update(hash.digest());
    }
    return whole.digest('hex');
  }

  async *batches(): AsyncIterable<Batch> {
    const { constraints } = this.options;
    const { first, end } = this.range;
    const all = this.segments(this.options);
    let seen = 0;
    try {
      for await (const { file, segments } of constraints
        ? withConstraints(all, constraints)
        : all) {
        if (this.options.numbered) segments.forEach((one, i) => (one.id = String(seen + i + 1)));
        const wanted = segments.slice(Math.max(0, first - seen), Math.max(0, end - seen));
        const last = segments.at(-1);
        if (last) this.characters = last.start + last.text.length + 1;
        if (wanted.length > 0) yield { file, segments: wanted };
        seen += segments.length;
        // The last shard reads on, and so notices constraints that are left over.
        if (seen >= end && this.options.shard?.index !== this.options.shard?.count) return;
      }
    } catch (error) {
      this.failed = true;
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.copies.values()].map((copy) => copy.close()));
    // After a failure, a read that waits on an open pipe would keep the process alive.
    if (this.files.includes('-')) process.stdin.destroy();
  }

  private segments({
    encoding,
    onBytes,
    onWarning,
    onForm,
  }: Partial<CorpusOptions>): AsyncIterable<Batch> {
    const { text, format } = this.options;
    if (text !== undefined)
      return readSegments([{ file: '--text', chunks: [text] }], format, onForm);
    const sources = this.files.map((file) => {
      const copy = this.copies.get(file);
      return lenientSource(file, { encoding, onBytes, onWarning, bytes: copy && blocksOf(copy) });
    });
    return readSegments(sources, format, onForm);
  }

  /** The parts differ in size by at most one segment, so all must be counted first. */
  private async locate({ index, count }: Shard): Promise<void> {
    await this.keep();
    let total = 0;
    for await (const { segments } of this.segments({ encoding: this.options.encoding })) {
      total += segments.length;
    }
    const start = (part: number): number => Math.ceil((part * total) / count);
    this.range = { first: start(index - 1), end: start(index) };
  }
}

async function statsOf(file: string): Promise<{ isFile(): boolean; isDirectory(): boolean }> {
  try {
    return file === '-' ? fstatSync(0) : await stat(file);
  } catch (error) {
    throw fileError(error, file);
  }
}

async function copyOf(file: string): Promise<FileHandle> {
  let copy: FileHandle | undefined;
  try {
    copy = await openUnnamed(tmpdir());
    for await (const block of file === '-' ? process.stdin : createReadStream(file)) {
      await copy.appendFile(block as Buffer);
    }
    return copy;
  } catch (error) {
    await copy?.close();
    throw writeError(error, `a copy of the input in ${tmpdir()}`);
  }
}

/** The file's first `length` bytes, or all. It stays open. */
export async function* blocksOf(handle: FileHandle, length = Infinity): AsyncIterable<Buffer> {
  for (let position = 0; position < length;) {
    const block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, length - position));
    const { bytesRead } = await handle.read(block, 0, block.length, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield block.subarray(0, bytesRead);
  }
}
