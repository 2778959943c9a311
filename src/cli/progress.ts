/** Shows how far a long run is: as a bar on a terminal, and as an occasional line in a log. */
import { createRequire } from 'node:module';
import type * as Bars from 'cli-progress';
import { spellControls } from './messages.js';

const LOG_INTERVAL = 30_000;
/** Before this many milliseconds, an estimate of the time left would be noise. */
const SETTLING_TIME = 3000;

export class ProgressDisplay {
  /** The first report. A resumed run starts part way, and its pace is measured from there. */
  private origin: { time: number; fraction: number } | undefined;
  /** When the last line went to a log, in milliseconds. */
  private loggedAt = -Infinity;
  /** Present while one is on the terminal. */
  private bar: Bars.SingleBar | undefined;

  constructor(
    private readonly stream: NodeJS.WritableStream & { isTTY?: boolean },
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** Without a `fraction` the end is unknown, and only the stage is shown. */
  update({ stage, fraction: share }: { stage: string; fraction?: number }): void {
    const [time, fraction] = [this.now(), share ?? 0];
    this.origin ??= { time, fraction };
    const elapsed = time - this.origin.time;
    const gained = fraction - this.origin.fraction;
    const known = elapsed >= SETTLING_TIME && gained > 0;
    const left = known ? `, about ${duration((elapsed * (1 - fraction)) / gained)} left` : '';
    const status = share === undefined ? stage : `${Math.floor(100 * fraction)}%${left}: ${stage}`;

    if (this.bar) {
      this.bar.update(fraction, { status });
    } else if (this.stream.isTTY) {
      // The terminal's modes are left alone, since a killed run could not restore them.
      const format = share === undefined ? '{status}' : '{bar} {status}';
      const look = { format, barsize: 24, linewrap: true, clearOnComplete: true };
      // Loaded only now, which keeps the start of a short run short.
      const { SingleBar, Presets } = createRequire(import.meta.url)('cli-progress') as typeof Bars;
      this.bar = new SingleBar({ ...look, stream: this.stream }, Presets.shades_classic);
      this.bar.start(1, fraction, { status });
    } else if (time - this.loggedAt >= LOG_INTERVAL) {
      this.loggedAt = time;
      this.stream.write(`${status}\n`);
    }
  }

  /** Writes a line that stays. The next update draws the bar again below it. */
  log(message: string): void {
    this.clear();
    this.stream.write(`${spellControls(message)}\n`);
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

export function duration(milliseconds: number): string {
  const seconds = Math.max(1, Math.round(milliseconds / 1000));
  if (seconds < 100) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
