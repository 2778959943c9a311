/** A new file that takes another's place in one step, once it is whole. */
import { open, rename, unlink, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Target } from './target.js';

/** Of the mode's bits, those that the new file takes over. */
const PERMISSIONS = 0o777;

/** A name that no file has. It is hidden, so that a folder of treebanks can be read meanwhile. */
function temporaryName(folder: string): string {
  return join(folder, `.espalier-${crypto.randomUUID().slice(0, 13)}.tmp`);
}

/** A file with no name, which not even a kill leaves behind. */
export async function openUnnamed(folder: string): Promise<FileHandle> {
  const path = temporaryName(folder);
  const handle = await open(path, 'wx+', 0o600);
  await unlink(path).catch(() => undefined);
  return handle;
}

/** Makes the folder's entries last through a power cut, on systems that can sync a folder. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  try {
    await handle?.sync();
  } catch (error) {
    if (['EIO', 'ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code!)) throw error;
  } finally {
    await handle?.close();
  }
}

/** Its methods throw the system's errors. Always call `close`. */
export class Draft {
  /** Whether it has taken the target's place. */
  isPublished = false;

  private constructor(
    private readonly target: Target,
    private readonly path: string,
    readonly handle: FileHandle,
    /** Whether it could be given the owner and group of the file that it replaces. */
    readonly keepsOwner: boolean,
  ) {}

  /** It lies beside its target, because a rename is atomic only within one file system. */
  static async create(target: Target, path = temporaryName(dirname(target.path))): Promise<Draft> {
    const { stats } = target;
    const handle = await open(path, 'wx+', stats && stats.mode & PERMISSIONS);
    if (!stats) return new Draft(target, path, handle, true);
    const keepsOwner = await handle.chown(stats.uid, stats.gid).then(
      () => true,
      () => false,
    );
    // `open` has applied the umask. A file system without permissions may refuse this.
    await handle.chmod(stats.mode & PERMISSIONS).catch(() => undefined);
    return new Draft(target, path, handle, keepsOwner);
  }

  /** Its content must have been synced. */
  async publish(): Promise<void> {
    await rename(this.path, this.target.path);
    this.isPublished = true;
    await syncFolder(dirname(this.target.path));
  }

  async close(): Promise<void> {
    await this.handle.close().catch(() => undefined);
    if (!this.isPublished) await unlink(this.path).catch(() => undefined);
  }
}
