/**
 * A file in which a run saves its progress: FILE.resume or MODEL.checkpoint. The user did not choose
 * its name, so another file may have it. Only one that opens as ours do is replaced or deleted.
 */
import { lstat, open, rm, stat } from 'node:fs/promises';
import { writeTogether } from './write-file.js';

const OPENING_BYTES = 64;

export class ProgressFile {
  /** @param opening matches the first bytes of such a file, read as Latin-1 */
  constructor(
    readonly path: string,
    private readonly opening: RegExp,
  ) {}

  /** `FILE.ENDING`, or `FILE.espalier-ENDING` if another file has that name, or had it last time. */
  static async beside(file: string, ending: string, opening: RegExp): Promise<ProgressFile> {
    const usual = new ProgressFile(`${file}.${ending}`, opening);
    const spare = new ProgressFile(`${file}.espalier-${ending}`, opening);
    const state = await usual.state();
    if (state === 'ours') return usual;
    return state === 'foreign' || (await spare.state()) === 'ours' ? spare : usual;
  }

  /** What lies at its path. */
  async state(): Promise<'absent' | 'ours' | 'foreign'> {
    if (!(await lstat(this.path).catch(() => undefined))) return 'absent';
    return this.opening.test(await openingOf(this.path).catch(() => '')) ? 'ours' : 'foreign';
  }

  /** Replaces it in one step. Returns false, and writes nothing, if another file has its name. */
  async write(bytes: Uint8Array): Promise<boolean> {
    if ((await this.state()) === 'foreign') return false;
    const { draft } = this;
    const isLink = (await lstat(this.path).catch(() => undefined))?.isSymbolicLink();
    const draftPath = !isLink && (await draft.delete()) ? draft.path : undefined;
    await writeTogether([{ file: this.path, bytes, draftPath }]);
    return true;
  }

  async remove(): Promise<void> {
    await this.draft.delete();
    await this.delete();
  }

  /** It is written often, so its draft has a fixed name, and kills leave at most one. */
  private get draft(): ProgressFile {
    return new ProgressFile(`${this.path}.next.tmp`, this.opening);
  }

  /** Returns whether the name is free now. */
  private async delete(): Promise<boolean> {
    const state = await this.state();
    if (state !== 'ours') return state === 'absent';
    return rm(this.path, { force: true }).then(
      () => true,
      () => false,
    );
  }
}

async function openingOf(path: string): Promise<string> {
  // Opening a pipe would wait for a writer.
  if (!(await stat(path)).isFile()) return '';
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(OPENING_BYTES));
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await handle.close();
  }
}
