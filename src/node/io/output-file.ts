/**
 * A file for results that come piece by piece. They gather in a spool, a file with no name, so the
 * old content stays until the new is whole, and a run that is killed leaves nothing behind.
 */
import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { Draft, openUnnamed } from './draft.js';
import { writing } from './file-error.js';
import { lockFile, type Unlock } from './lock.js';
import { checkPermission, findTarget, type Target } from './target.js';

const BLOCK_BYTES = 1 << 22;

/** Always call `close`. Without `commit` before it, the file stays as it was. */
export class OutputFile {
  /** Whether anything has been written. */
  hasContent = false;
  /** Whether a write has failed, so that the spool may end anywhere. */
  hasFailed = false;

  private constructor(
    private readonly target: Target,
    private readonly spool: FileHandle,
    private readonly unlock: Unlock,
  ) {}

  /** Refuses an ordinary file that cannot be written, or that another run is writing. */
  static async open(target: Target): Promise<OutputFile> {
    await checkPermission(target);
    const unlock = await lockFile(target);
    try {
      return new OutputFile(target, await writing(target.file, () => openSpool(target)), unlock);
    } catch (error) {
      unlock();
      throw error;
    }
  }

  async write(data: string | Uint8Array): Promise<void> {
    this.hasContent ||= data.length > 0;
    await writing(this.target.file, () => this.spool.writeFile(data)).catch((error: unknown) => {
      this.hasFailed = true;
      throw error;
    });
  }

  commit(): Promise<void> {
    return writing(this.target.file, async () => {
      // The file may have changed in a long run, and the working folder too.
      const target = { ...(await findTarget(this.target.path)), file: this.target.file };
      const { stats } = target;
      // An empty file has nothing to lose, and whoever made it may hold it open to read the results.
      if (stats && (stats.size === 0 || stats.nlink > 1)) return overwrite(target, this.spool);
      return replace(target, this.spool);
    });
  }

  async close(): Promise<void> {
    await this.spool.close().catch(() => undefined);
    this.unlock();
  }
}

/** Whether the system forbids a change to a folder's entries, as against running out of room. */
function isForbidden(error: unknown): boolean {
  return ['EACCES', 'EPERM', 'EROFS', 'EBUSY'].includes((error as NodeJS.ErrnoException).code!);
}

function openSpool({ path, stats }: Target): Promise<FileHandle> {
  return openUnnamed(dirname(path)).catch((error: unknown) => {
    if (!stats || !isForbidden(error)) throw error;
    return openUnnamed(tmpdir());
  });
}

/**
 * By a rename, where that is allowed and keeps the owner. It is not for a file in a read-only folder,
 * a file of another user, or one that is mounted by itself.
 */
async function replace(target: Target, spool: FileHandle): Promise<void> {
  let draft: Draft | undefined;
  let source = spool;
  try {
    draft = await Draft.create(target);
    if (draft.keepsOwner) {
      await moveContent(spool, draft.handle);
      source = draft.handle;
      return await draft.publish();
    }
    await overwrite(target, source);
  } catch (error) {
    if (!target.stats || !isForbidden(error) || draft?.isPublished) throw error;
    await overwrite(target, source);
  } finally {
    await draft?.close();
  }
}

async function overwrite({ path }: Target, source: FileHandle): Promise<void> {
  const handle = await open(path, constants.O_WRONLY);
  try {
    await moveContent(source, handle);
  } finally {
    await handle.close();
  }
}

/**
 * Moves the blocks from the last to the first, and cuts each off the source. So the content needs
 * room only once, and a file has grown to its new size before any of its old bytes is overwritten.
 */
async function moveContent(source: FileHandle, file: FileHandle): Promise<void> {
  const [{ size }, { size: oldSize }] = await Promise.all([source.stat(), file.stat()]);
  const block = Buffer.allocUnsafe(Math.min(size, BLOCK_BYTES));
  const moveDown = async (from: number, to: number): Promise<void> => {
    for (let end = from; end > to; end -= block.length) {
      const start = Math.max(to, end - block.length);
      const length = end - start;
      for (let at = 0; at < length;) {
        const { bytesRead } = await source.read(block, at, length - at, start + at);
        if (bytesRead === 0) throw new Error('its temporary copy has been cut short');
        at += bytesRead;
      }
      await source.truncate(start);
      for (let at = 0; at < length;) {
        at += (await file.write(block, at, length - at, start + at)).bytesWritten;
      }
    }
  };
  await moveDown(size, oldSize).catch(async (error: unknown) => {
    await file.truncate(oldSize);
    throw error;
  });
  await moveDown(Math.min(size, oldSize), 0);
  await file.truncate(size);
  await file.sync();
}
