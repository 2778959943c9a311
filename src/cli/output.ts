/** Where a command's results go. A write settles when the next may follow: that is back-pressure. */
import { once } from 'node:events';
import { open, type FileHandle } from 'node:fs/promises';
import { isatty } from 'node:tty';
import { writeError } from '../node/io/write-file.js';
import { protectInputs } from './flags/common.js';
import { spellControls } from './messages.js';

export interface Output {
  write(text: string | Uint8Array): Promise<void>;
  /** `complete` is false after a failure. */
  close(complete: boolean): Promise<void>;
}

/** Only a terminal gets control characters spelled out. A file or a pipe gets the text as it is. */
function forTerminal(text: string | Uint8Array): string | Uint8Array {
  return typeof text === 'string' ? spellControls(text) : text;
}

export const standardOutput: Output = {
  async write(text) {
    if (!process.stdout.write(process.stdout.isTTY ? forTerminal(text) : text))
      await once(process.stdout, 'drain');
  },
  close: () => Promise.resolve(),
};

/** The file is emptied only at the first result, so a run that fails before it loses nothing. */
export function fileOutput(file: string): Output {
  let handle: FileHandle | undefined;
  const write = async (text: string | Uint8Array): Promise<void> => {
    try {
      handle ??= await open(file, 'w');
      await handle.writeFile(isatty(handle.fd) ? forTerminal(text) : text);
    } catch (error) {
      throw writeError(error, file);
    }
  };
  return {
    write,
    async close(complete) {
      if (complete) await write('');
      await handle?.close();
    },
  };
}

/** Runs `fill` on the file after `-o`, or on standard output, and closes that however it ends. */
export async function writeTo(
  file: string | undefined,
  inputs: (string | undefined)[],
  fill: (output: Output) => Promise<void>,
): Promise<void> {
  if (file === undefined || file === '-') return fill(standardOutput);
  protectInputs(file, inputs);
  const output = fileOutput(file);
  let complete = false;
  try {
    await fill(output);
    complete = true;
  } finally {
    await output.close(complete);
  }
}
