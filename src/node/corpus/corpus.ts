/** The input of a parsing run: its files, their constraints, and the shard that is wanted. */
import { createReadStream, fstatSync } from 'node:fs';
import { access, stat, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { EspalierError } from '../../base/errors.js';
import type { Batch } from '../../batch/batch.js';
import { isDocumentFormat } from '../../documents/formats.js';
import { openUnnamed } from '../io/draft.js';
import { fileError, writeError } from '../io/file-error.js';
import type { InputLanguage } from './input-language.js';
import type { InputList } from './list-inputs.js';
import { withConstraints } from './read-constraints.js';
import { readInputs, type InputOptions } from './read-inputs.js';

const BLOCK_BYTES = 1 << 16;

/** The `index`-th of `count` consecutive parts, from 1. */
export interface Shard {
  /** From 1. */
  index: number;
  /** How many parts there are. */
  count: number;
}

export interface CorpusOptions extends Omit<InputOptions, 'language'> {
  /** The language of the text. */
  input: InputLanguage;
  /** A file with a line for each sentence. */
  constraints?: string;
  /** The part that is wanted. The default is all. */
  shard?: Shard;
  /** Gives each segment its number in the whole input, from 1, as its `id`. */
  numbered?: boolean;
}

export class Corpus {
  /** The shard's segments are those from `first` up to `end`. */
  range = { first: 0, end: Infinity };
  /** Whether reading has stopped at a fault in the input. */
  failed = false;
  /** How many segments have been read. */
  segmentsRead = 0;
  /** Of the inputs that can be read only once. */
  private readonly copies = new Map<string, FileHandle>();

  private constructor(
    private readonly list: InputList,
    private readonly options: CorpusOptions,
  ) {}

  /** A misspelt name is reported now, not after the files before it have been parsed. */
  static async open(list: InputList, options: CorpusOptions): Promise<Corpus> {
    for (const { path, fault } of list.files) {
      if (path === '-' || fault) continue;
      await access(path).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'EACCES') throw fileError(error, path);
      });
    }
    const corpus = new Corpus(list, options);
    if (options.shard) await corpus.locate(options.shard);
    return corpus;
  }

  /** Whether some file is Markdown, HTML, Word or CSV. */
  get hasDocuments(): boolean {
    return this.list.files.some(({ format }) => isDocumentFormat(format));
  }

  /** The paths of the files that are opened. */
  private get files(): string[] {
    const { files } = this.list;
    return this.options.text === undefined
      ? files.flatMap(({ path, fault }) => (fault ? [] : path))
      : [];
  }

  /** Saves what comes from pipes in temporary files, so that it can be read again. */
  async keep(): Promise<void> {
    for (const file of this.files) {
      if (this.copies.has(file) || (file !== '-' && !(await isPipe(file)))) continue;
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
      if (!copy && (await isPipe(file))) return undefined;
      const hash = createHash('sha256');
      // Reading at a position leaves that of standard input where it is.
      const place = file === '-' ? { fd: 0, start: 0, autoClose: false } : {};
      try {
        for await (const block of copy ? blocksOf(copy) : createReadStream(file, place)) {
          hash.update(block as Buffer);
        }
      } catch (error) {
        // Reading the file reports this.
        hash.update(fileError(error, file).reason);
      }
      whole.update(hash.digest());
    }
    return whole.digest('hex');
  }

  async *batches(): AsyncIterable<Batch> {
    const { constraints } = this.options;
    const { first, end } = this.range;
    const all = this.options.input.watch(this.segments(this.options));
    let [seen, numbered] = [0, 0];
    try {
      for await (const { file, segments } of constraints
        ? withConstraints(all, constraints)
        : all) {
        for (const segment of this.options.numbered ? segments : []) {
          if (!segment.origin?.isPlaceholder) segment.id = String(++numbered);
        }
        const wanted = segments.slice(Math.max(0, first - seen), Math.max(0, end - seen));
        this.segmentsRead = seen += segments.length;
        if (wanted.length > 0) yield { file, segments: wanted };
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

  /** If no file at all can be read, that is an error, so that no earlier output is replaced. */
  private async *segments(listeners: Partial<CorpusOptions>): AsyncIterable<Batch> {
    const { text, field, encoding, input } = this.options;
    const { onBytes, onWarning, onForm } = listeners;
    const batches = readInputs(this.list, {
      ...{ text, field, encoding, onBytes, onWarning, onForm, language: input.language },
      copyOf: (file) => (this.copies.has(file) ? blocksOf(this.copies.get(file)!) : undefined),
    });
    let unreadable: Batch[] | undefined = [];
    for await (const batch of batches) {
      const first = batch.segments.at(0);
      if (unreadable && first?.origin?.isPlaceholder && first.fault) unreadable.push(batch);
      else if (first) {
        yield* [...(unreadable ?? []), batch];
        unreadable = undefined;
      }
    }
    if (!unreadable?.length) return;
    const errors = unreadable.map(
      ({ file, segments: [{ fault, line }] }) =>
        new EspalierError('bad-file', fault!, { file, line }),
    );
    throw errors.length > 1
      ? new EspalierError('bad-file', errors.map(({ message }) => message).join('\n'))
      : errors[0];
  }

  /** The parts differ in size by at most one segment, so all must be counted first. */
  private async locate({ index, count }: Shard): Promise<void> {
    await this.keep();
    let total = 0;
    for await (const { segments } of this.segments({})) {
      total += segments.length;
    }
    const start = (part: number): number => Math.ceil((part * total) / count);
    this.range = { first: start(index - 1), end: start(index) };
  }
}

/** Whether it can be read only once. */
async function isPipe(file: string): Promise<boolean> {
  try {
    const stats = file === '-' ? fstatSync(0) : await stat(file);
    return !stats.isFile();
  } catch {
    return false; // Reading it reports why.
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
