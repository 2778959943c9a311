/** A training run's checkpoint on disk. */
import { readFile, stat, writeFile } from 'node:fs/promises';
import type { CheckpointStore } from '../../train/checkpoint.js';
import { fileError, writing } from '../io/file-error.js';
import { ProgressFile } from '../io/progress-file.js';

const MAGIC = 'ESPCHECK';
const OPENING = new RegExp(`^${MAGIC}`);

/** Where `espalier train` saves its progress towards this model. */
export function checkpointBeside(model: string): Promise<ProgressFile> {
  return ProgressFile.beside(model, 'checkpoint', OPENING);
}

/** A file that is not a checkpoint is left alone, and then no progress is saved. */
export function checkpointIn(file: string, onWarning?: (message: string) => void): CheckpointStore {
  const checkpoint = new ProgressFile(file, OPENING);
  let hasWarned = false;
  return {
    load: () =>
      readFile(file).catch((error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') return undefined;
        throw fileError(error, file);
      }),
    async save(bytes) {
      // A caller may have made an empty file to reserve the name.
      const stats = await stat(file).catch(() => undefined);
      if (stats?.size === 0) await writing(file, () => writeFile(file, MAGIC));
      if ((await checkpoint.write(bytes)) || hasWarned) return;
      hasWarned = true;
      onWarning?.(`${file} is not a checkpoint, so it is left alone and no progress is saved`);
    },
  };
}
