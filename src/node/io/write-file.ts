/** Writing a file so that a failure, or a kill, leaves what was there before untouched. */
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { EspalierError } from '../../base/errors.js';

const REASONS = new Map([
  ['ENOENT', 'its folder does not exist'],
  ['ENOTDIR', 'its folder does not exist'],
  ['EACCES', 'permission is denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'it has reached the largest size allowed'],
  ['EROFS', 'the disk is read-only'],
]);

export function writeError(error: unknown, file: string): EspalierError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const reason = `cannot be written: ${REASONS.get(code) ?? message}`;
  return new EspalierError('bad-file', reason, { file });
}

/** A file that is written often names its draft by a fixed `tag`, so that kills leave at most one. */
export function writeAtomically(file: string, bytes: Uint8Array, tag?: string): Promise<void> {
  return withDraft(file, bytes, rename, tag);
}

/** Throws what `writeAtomically` would, short of a full disk, and changes nothing. */
export function checkWritable(file: string): Promise<void> {
  return withDraft(file, new Uint8Array(0), (draft) => rm(draft));
}

/** The draft lies beside its target, because a rename is atomic only within one file system. */
async function withDraft(
  file: string,
  bytes: Uint8Array,
  finish: (draft: string, target: string) => Promise<void>,
  tag = crypto.randomUUID().slice(0, 8),
): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const draft = `${target}.${tag}.tmp`;
  try {
    const existing = await stat(target).catch(() => undefined);
    if (file === '') throw new Error('the file has no name');
    if (existing && !existing.isFile()) {
      throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    }
    await rm(draft, { force: true });
    const handle = await open(draft, 'wx', existing?.mode);
    try {
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await finish(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw writeError(error, file);
  }
}
