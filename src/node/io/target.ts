/** What the name of an output leads to, and whether that can be written. */
import type { Stats } from 'node:fs';
import { access, constants, open, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { writing } from './file-error.js';

/** Where `/dev/stdout` and `/dev/fd/3` lead. */
const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd$/;

export interface Target {
  /** The name as it was given, for messages. */
  file: string;
  /** With every link followed, even one to a file that is not there yet. */
  path: string;
  /** Absent if the file is not there yet. */
  stats?: Stats;
  /** Its number, if the name stands for a descriptor that is open already. */
  descriptor?: number;
}

/** Refuses a name that no file can have: that of a folder, or one in a folder that is missing. */
export function findTarget(file: string): Promise<Target> {
  return writing(file, async () => {
    if (file === '') throw new Error('the file has no name');
    // A loop of links is refused here, so the loop below ends.
    const stats = await stat(file).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
      return undefined;
    });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    if (file.endsWith('/') || file.endsWith(sep)) throw new Error('it is the name of a folder');
    for (let name = file; ;) {
      const folder = await realpath(dirname(name));
      const path = join(folder, basename(name));
      if (DESCRIPTOR_FOLDER.test(folder)) {
        return { file, path, stats, descriptor: Number(basename(name)) };
      }
      const link = await readlink(path).catch(() => undefined);
      if (link === undefined) return { file, path, stats };
      // `join` would drop a `..` that follows another link.
      name = isAbsolute(link) ? link : folder + sep + link;
    }
  });
}

/** Whether it is a pipe, a device or an open descriptor, which can be written but not replaced. */
export function isStream({ stats, descriptor }: Target): boolean {
  return descriptor !== undefined || (stats !== undefined && !stats.isFile());
}

/** Refuses a file that is read-only. A rename would replace it all the same. */
export async function checkPermission({ file, path, stats }: Target): Promise<void> {
  if (!stats) return;
  await writing(file, async () => {
    // Opening a pipe would wait for its reader, and closing it would end that reader's input.
    if (!stats.isFile()) return access(path, constants.W_OK);
    await (await open(path, constants.O_WRONLY)).close();
  });
}
