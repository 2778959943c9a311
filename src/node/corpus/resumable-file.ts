/**
 * An output file that a later run can go on with. Beside it lies FILE.resume, which says what run it
 * is from and how much of it is safely on the disk. That record is replaced in one step, and only
 * after the bytes that it counts are synced, so it is true whenever the run is killed.
 * docs/reference/stored-files.md gives its format.
 */
import { createHash } from 'node:crypto';
import { constants, existsSync, fstatSync, writeSync } from 'node:fs';
import { open, readFile, stat, type FileHandle } from 'node:fs/promises';
import type { InputSegment } from '../../api/engine.js';
import type { Batch, BatchResult } from '../../batch/batch.js';
import { EspalierError } from '../../base/errors.js';
import { blocksOf } from './corpus.js';
import { fileError, writeError } from '../io/file-error.js';
import {
  difference,
  isModelUpgraded,
  releaseWarning,
  segmentKey,
  sha256,
  type Identity,
} from './identity.js';
import { addCounts, NO_COUNTS, type Counts } from './parse-counts.js';
import { ParsedText } from './parsed-text.js';
import { lockFile, type Unlock } from '../io/lock.js';
import { ProgressFile } from '../io/progress-file.js';
import { checkWritable, ordinaryTarget } from '../io/write-file.js';

const FORMAT = 'espalier-resume';
const OPENING = new RegExp(`^\\s*\\{\\s*"format":\\s*"${FORMAT}"`);
const VERSION = 1;
/** The version of the rules for where sentences end. A release that changes them raises it. */
const SPLITTER = 2;
/** A record is saved after a twentieth of the run so far, within these milliseconds. */
const INTERVAL = { least: 100, most: 2000 };

interface Journal {
  /** That of the run. */
  identity: Identity;
  /** The segments, or a cluster's jobs, whose records are in the file. */
  position: number;
  /** The rules by which that counts sentences. Absent, they are not this release's. */
  splitter?: number;
  /** What those records hold. */
  counts: Counts;
  /** Their length. */
  bytes: number;
  /** The SHA-256 of those bytes. */
  written: string;
  /** The SHA-256 of those segments. */
  read: string;
  /** For a cluster: the `to` of the last job. */
  reached?: string | null;
}

/** What was parsed for some records: these segments, or a cluster's job that reaches so far. */
type Step = Pick<Batch, 'segments'> | { to: string | null };

export interface ResumeOptions {
  /** Whether to go on from what the file holds, or replace it. */
  resume: boolean;
  /** Told if another release, or its English model, began the file. */
  onWarning?: (message: string) => void;
  /** Told how many steps are safely on the disk. */
  onSaved?: (position: number) => Promise<void>;
}

export class ResumableFile {
  /** The segments, or a cluster's jobs, whose records are in the file. */
  position = 0;
  /** What those records hold. */
  counts = NO_COUNTS;
  /** For a cluster: the `to` of the last job. */
  reached: Journal['reached'];
  /** The length of those records. */
  private bytes = 0;
  /** The running hash of those bytes. */
  private readonly written = createHash('sha256');
  /** The running hash of those segments. */
  private readonly read = createHash('sha256');
  /** The journal of the run that this one goes on from. */
  private earlier: Journal | undefined;
  /** The text that that run parsed, if its sentences may not be this one's. */
  private parsedText: ParsedText | undefined;
  /** The segment within which that run stopped, until the rest of it is in the file. */
  private halfParsed: InputSegment | undefined;
  /** Open from the first write until the end. */
  private handle: FileHandle | undefined;
  /** Set while a save is due. */
  private timer: NodeJS.Timeout | undefined;
  /** Settles when the saves so far have ended. */
  private saving = Promise.resolve();
  /** Whether another process has changed the file, so that it is no longer this run's to mend. */
  private isLost = false;
  /** Why a save failed. */
  private fault: Error | undefined;
  /** When this run began, in milliseconds. */
  private readonly opened = performance.now();

  private constructor(
    private readonly file: string,
    private readonly journal: ProgressFile,
    /** Lets other runs write the file again. Always call it last. */
    readonly unlock: Unlock,
    private identity: Identity,
    private readonly options: ResumeOptions,
  ) {}

  /** Leaves the file alone, so a run that is refused, or fails before its first result, loses nothing. */
  static async open(
    file: string,
    identity: Identity,
    options: ResumeOptions,
  ): Promise<ResumableFile> {
    const existing = await stat(file).catch(() => undefined);
    if (existing && !existing.isFile()) {
      throw new EspalierError('bad-option', 'only an ordinary file can be resumed', { file });
    }
    // A file that is there is written in place, so its folder may be read-only.
    const target = await (existing ? ordinaryTarget(file) : checkWritable(file));
    const unlock = await lockFile(target);
    try {
      const journal = await ProgressFile.beside(target.path, 'resume', OPENING);
      const output = new ResumableFile(file, journal, unlock, identity, options);
      // Left beside a new file by a kill, the record of a deleted one would have it refused.
      if (!existsSync(file)) await output.forget();
      else if (options.resume) await output.recover(`${target.path}.resume`);
      return output;
    } catch (error) {
      unlock();
      throw error;
    }
  }

  /** Passes over the segments that are in the file, and checks that they are the same as then. */
  remaining(batches: AsyncIterable<Batch>): AsyncIterable<Batch> {
    return this.parsedText ? this.afterText(batches, this.parsedText) : this.afterPosition(batches);
  }

  async append(result: BatchResult, step: Step): Promise<void> {
    if (this.fault) throw this.fault;
    const handle = this.handle ?? (await this.begin());
    const bytes = Buffer.from(result.text);
    this.checkAlone(handle);
    try {
      // Waiting for the write would cost a turn of the event loop, and so a batch's parsing.
      for (let at = 0; at < bytes.length;) {
        at += writeSync(handle.fd, bytes, at, bytes.length - at, this.bytes + at);
      }
    } catch (error) {
      throw this.stopped(error);
    }
    this.bytes += bytes.length;
    this.written.update(bytes);
    if ('to' in step) this.reached = step.to;
    else this.noteRead(this.halfParsed ? step.segments.with(0, this.halfParsed) : step.segments);
    this.halfParsed = undefined;
    this.position += 'to' in step ? 1 : step.segments.length;
    this.counts = addCounts(this.counts, result);
    this.schedule();
  }

  /** Ends a complete run. Its record stays until `forget`. */
  async finish(): Promise<void> {
    this.checkAlone(this.handle ?? (await this.begin()));
    await this.close();
    if (this.fault) throw this.fault;
  }

  /**
   * Ends a run that failed, with whole records only.
   * @param mendable the input was at fault, so the next run's may differ after this point
   */
  async abandon(mendable = false): Promise<void> {
    if (mendable) this.identity = { ...this.identity, input: undefined };
    if (!this.isLost) await this.handle?.truncate(this.bytes).catch(() => undefined);
    await this.close();
  }

  forget(): Promise<void> {
    return this.journal.remove();
  }

  private async *afterPosition(batches: AsyncIterable<Batch>): AsyncIterable<Batch> {
    let left = this.position;
    for await (const { file, segments } of batches) {
      const done = segments.slice(0, left);
      this.noteRead(done);
      left -= done.length;
      if (left > 0) continue;
      if (done.length > 0 && !this.hasReadTheSame()) throw this.misfit('other input');
      yield { file, segments: segments.slice(done.length) };
    }
    if (left > 0) throw this.misfit('longer input');
  }

  /** Counts the position afresh, in this release's sentences. */
  private async *afterText(batches: AsyncIterable<Batch>, text: ParsedText): AsyncIterable<Batch> {
    this.position = 0;
    for await (const { file, segments } of batches) {
      let rest: InputSegment | undefined;
      let done = 0;
      while (!text.isPassed && done < segments.length) {
        const segment = segments[done++];
        rest = text.pass(segment);
        if (rest) this.halfParsed = segment;
        else {
          this.noteRead([segment]);
          this.position++;
        }
      }
      if (!text.isPassed) continue;
      // Shards meet only if one release cuts them all. Constraints and shifts count in a whole segment.
      const isBound = 'shard' in this.identity.options || rest?.constraints || rest?.origin?.shifts;
      const fits = text.isSame && (!isBound || this.hasReadTheSame());
      if (done > 0 && !fits) throw this.misfit('other input');
      yield { file, segments: [...(rest ? [rest] : []), ...segments.slice(done)] };
    }
    if (!text.isPassed) throw this.misfit('longer input');
  }

  private hasReadTheSame(): boolean {
    return this.read.copy().digest('hex') === this.earlier?.read;
  }

  private misfit(cause: string): EspalierError {
    const { identity, splitter } = this.earlier!;
    const isSameInput = identity.input !== undefined && identity.input === this.identity.input;
    return this.refusal(
      isSameInput && splitter !== SPLITTER
        ? 'the release that wrote it cut this input into other sentences'
        : `the run that wrote it had ${cause}`,
    );
  }

  /** The lock does not reach other machines or programs, but their writes change the file's size. */
  private checkAlone(handle: FileHandle): void {
    if (fstatSync(handle.fd).size === this.bytes) return;
    this.isLost = true;
    this.fault = writeError(new Error('another process has changed it meanwhile'), this.file);
    throw this.fault;
  }

  private async close(): Promise<void> {
    if (!this.handle) return;
    clearTimeout(this.timer);
    this.save();
    await this.saving;
    const { handle } = this;
    this.handle = undefined;
    await this.saving;
    await handle.close();
  }

  private async recover(usualJournal: string): Promise<void> {
    const earlier = await this.readJournal();
    // It may be a record that is damaged past recognition, and starting afresh would lose the file.
    if (!earlier && this.journal.path !== usualJournal) {
      throw this.refusal(`${usualJournal} is damaged, or is not a record of its progress`);
    }
    if (!earlier) return;
    const isUpgraded = await isModelUpgraded(earlier.identity, this.identity);
    const { model } = isUpgraded ? this.identity : earlier.identity;
    const other = difference({ ...earlier.identity, model }, this.identity);
    if (other) throw this.refusal(`the run that wrote it had ${other}`);
    const handle = await open(this.file).catch((error: unknown) => {
      throw fileError(error, this.file);
    });
    try {
      for await (const block of blocksOf(handle, earlier.bytes)) this.written.update(block);
      if (this.written.copy().digest('hex') !== earlier.written) {
        throw this.refusal('it has been changed since it was written');
      }
      // A failure's record has no words.
      if (earlier.splitter !== SPLITTER && earlier.counts.failures === 0) {
        const blocks = blocksOf(handle, earlier.bytes);
        this.parsedText = await ParsedText.of(blocks, this.identity.options);
      }
    } finally {
      await handle.close();
    }
    this.earlier = earlier;
    ({ position: this.position, counts: this.counts } = earlier);
    ({ bytes: this.bytes, reached: this.reached } = earlier);
    this.identity = { ...this.identity, release: earlier.identity.release };
    const warning = isUpgraded
      ? `Warning: ${this.file} was begun with an earlier release's English model, and goes on with this one's, whose trees may differ.`
      : releaseWarning(this.file, earlier.identity);
    if (warning) this.options.onWarning?.(warning);
  }

  private async readJournal(): Promise<Journal | undefined> {
    if ((await this.journal.state()) !== 'ours') return undefined;
    let stored: { format?: unknown; version: number; journal: Journal; sum: string } | null;
    try {
      stored = JSON.parse(await readFile(this.journal.path, 'utf8')) as typeof stored;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw fileError(error, this.journal.path);
      stored = null;
    }
    if (stored?.format === FORMAT && stored.version > VERSION) {
      throw this.refusal('a newer release of Espalier wrote it');
    }
    if (stored?.format !== FORMAT || stored.sum !== sha256(JSON.stringify(stored.journal ?? 0))) {
      throw this.refusal('the record of its progress is damaged');
    }
    return stored.journal;
  }

  /** The record comes first: cut short before it, the file would not match the record before. */
  private async begin(): Promise<FileHandle> {
    try {
      this.handle = await open(this.file, constants.O_WRONLY | constants.O_CREAT);
      if (!this.earlier) {
        await this.writeJournal(this.snapshot()).catch(async (error: unknown) => {
          // A plain run needs only the file itself to be writable.
          if (this.options.resume) throw error;
          await this.forget();
        });
      }
      await this.handle.truncate(this.bytes);
      return this.handle;
    } catch (error) {
      await this.handle?.close();
      this.handle = undefined;
      throw writeError(error, this.file);
    }
  }

  private schedule(): void {
    const interval = Math.max(INTERVAL.least, (performance.now() - this.opened) / 20);
    this.timer ??= setTimeout(() => this.save(), Math.min(interval, INTERVAL.most)).unref();
  }

  /** Runs beside the parsing. A failure is thrown by the next `append` or by `finish`. */
  private save(): void {
    const attempt = async (): Promise<void> => {
      const journal = this.snapshot();
      await this.handle!.datasync().catch((error: unknown) => {
        throw this.stopped(error);
      });
      // If there is no room for this record, the one before it is still true.
      const saved = await this.writeJournal(journal).then(
        () => true,
        () => false,
      );
      if (saved) await this.options.onSaved?.(journal.position);
      this.timer = undefined;
      if (this.position > journal.position) this.schedule();
    };
    this.saving = this.saving
      .then(() => (this.fault || !this.handle ? undefined : attempt()))
      .catch((error: Error) => void (this.fault = error));
  }

  private snapshot(): Journal {
    const { identity, position, counts, bytes, reached } = this;
    const [written, read] = [this.written, this.read].map((hash) => hash.copy().digest('hex'));
    const splitter = this.halfParsed ? undefined : SPLITTER;
    return { identity, position, splitter, counts, bytes, written, read, reached };
  }

  private async writeJournal(journal: Journal): Promise<void> {
    const stored = {
      format: FORMAT,
      version: VERSION,
      journal,
      sum: sha256(JSON.stringify(journal)),
    };
    if (await this.journal.write(Buffer.from(JSON.stringify(stored) + '\n'))) return;
    throw writeError(new Error('another file has that name'), this.journal.path);
  }

  private noteRead(segments: Batch['segments']): void {
    for (const segment of segments) this.read.update(segmentKey(segment));
  }

  private stopped(error: unknown): EspalierError {
    const { code, reason, place } = writeError(error, this.file);
    return new EspalierError(code, `${reason}; mend that, and go on with --resume`, place);
  }

  private refusal(cause: string): EspalierError {
    const reason = `cannot be resumed, since ${cause}; to start afresh, delete ${this.file}`;
    return new EspalierError('bad-option', reason, { file: this.file });
  }
}
