/**
 * Writing whole files, such as models, so that a failure or a kill leaves what was there before.
 * A command's results, which come piece by piece and may go to a pipe, are in output-file.ts.
 */
import { realpath } from 'node:fs/promises';
import { Draft } from './draft.js';
import { writeError, writing } from './file-error.js';
import { lockFile, type Unlock } from './lock.js';
import { checkPermission, findTarget, type Target } from './target.js';

export interface WholeFile {
  /** Its name. */
  file: string;
  /** Its new content. */
  bytes: Uint8Array;
  /** Where it is written first. The default is a random name beside it. */
  draftPath?: string;
}

/** The file that a name leads to, if that is an ordinary one which may be written. */
export async function ordinaryTarget(file: string): Promise<Target> {
  const target = await findTarget(file);
  if (target.stats && !target.stats.isFile()) {
    throw writeError(new Error('it is not an ordinary file'), file);
  }
  await checkPermission(target);
  if (target.descriptor === undefined) return target;
  return { ...target, path: await writing(file, () => realpath(file)) };
}

/** Throws what `writeAtomically` would, short of a full disk, and changes nothing. */
export async function checkWritable(file: string): Promise<Target> {
  const target = await ordinaryTarget(file);
  await (await writing(file, () => Draft.create(target))).close();
  return target;
}

/** Checks the files, and keeps other runs from them while `work` makes and writes their content. */
export async function withClaim<Result>(
  files: readonly string[],
  work: () => Promise<Result>,
): Promise<Result> {
  const locks: Unlock[] = [];
  try {
    for (const file of files) locks.push(await lockFile(await checkWritable(file)));
    return await work();
  } finally {
    for (const unlock of locks) unlock();
  }
}

export function writeAtomically(file: string, bytes: Uint8Array): Promise<void> {
  return writeTogether([{ file, bytes }]);
}

/** None of the files is replaced until all are on the disk. */
export async function writeTogether(files: readonly WholeFile[]): Promise<void> {
  const drafts: Draft[] = [];
  try {
    for (const { file, bytes, draftPath } of files) {
      await writing(file, async () => {
        const draft = await Draft.create(await ordinaryTarget(file), draftPath);
        drafts.push(draft);
        await draft.handle.writeFile(bytes);
        await draft.handle.sync();
      });
    }
    for (const [i, { file }] of files.entries()) await writing(file, () => drafts[i].publish());
  } finally {
    for (const draft of drafts) await draft.close();
  }
}
