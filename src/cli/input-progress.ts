/** The progress of a command through its input. A short run shows nothing. */
import { fstatSync, statSync } from 'node:fs';
import { ProgressDisplay } from './progress.js';
import { withoutRepeats } from '../base/warnings.js';

/** The milliseconds before anything is shown on a terminal, and in a log. */
const DELAYS = { terminal: 1000, log: 30_000 };
const REDRAW_INTERVAL = 100;

export interface ProgressOptions {
  /** Show no progress and no closing count. */
  quiet?: boolean;
  /** The results go to standard output. If that is a terminal they would break up a bar. */
  usesStandardOutput?: boolean;
}

export class InputProgress {
  /** Draws on standard error. */
  private readonly display = new ProgressDisplay(process.stderr);
  /** The bytes of all the input; NaN if some is a pipe. */
  private readonly size: number;
  /** How many have been read. */
  private bytes = 0;
  /** When the display may next be drawn, in milliseconds. */
  private due: number;
  /** Whether it has been drawn at all. */
  private shown = false;

  /** `files` are all that will be read, with `-` for standard input. A pipe has no known end. */
  constructor(
    files: readonly string[],
    private readonly options: ProgressOptions = {},
  ) {
    this.size = files.reduce((sum, file) => sum + sizeOf(file), 0);
    const hidden = options.quiet || (options.usesStandardOutput && process.stdout.isTTY);
    const delay = process.stderr.isTTY ? DELAYS.terminal : DELAYS.log;
    this.due = hidden ? Infinity : performance.now() + delay;
  }

  /** For `readText`. */
  readonly onBytes = (count: number): void => void (this.bytes += count);

  /** Writes a message without harm to the bar. */
  readonly log = (message: string): void => this.display.log(message);

  /** The `onWarning` of every reader and parser in the run. */
  readonly warn = withoutRepeats(this.log);

  /** The share of the input that has been read, if its size is known. */
  get read(): number | undefined {
    return this.size > 0 && this.bytes > 0 ? Math.min(1, this.bytes / this.size) : undefined;
  }

  /** Cheap enough to call for every tree: `stage` is asked only when it will be shown. */
  update(stage: () => string, fraction: number | undefined = this.read): void {
    const now = performance.now();
    if (now < this.due) return;
    this.due = now + REDRAW_INTERVAL;
    this.shown = true;
    this.display.update({ stage: stage(), fraction });
  }

  /** Always call it at the end. The count is written if progress was shown, or if `isLong`. */
  finish(count?: string, isLong = false): void {
    this.display.clear();
    if (count && (isLong || this.shown) && !this.options.quiet) this.log(count);
  }
}

/** As in `1 tree` and `12,000 trees`. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

function sizeOf(file: string): number {
  try {
    const stats = file === '-' ? fstatSync(0) : statSync(file);
    return stats.isFile() ? stats.size : NaN;
  } catch {
    return NaN;
  }
}
