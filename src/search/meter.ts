/** One sentence's work, over its passes and its agenda. It throws when a budget is spent. */
import type { Agenda, AgendaOptions } from './agenda.js';
import { Clock, DEFAULT_MEGABYTES, stopError, type Budget, type Stop } from './budget.js';

export interface SearchWork {
  /** Entries put on the agenda: one for each item that was new or improved. */
  pushed: number;
  /** Entries taken off it. */
  popped: number;
  /** Conclusions drawn, whether or not they improved anything. */
  built: number;
}

export class Meter {
  built = 0;
  readonly clock: Clock;
  /** The items that the budget has left, not counting the agenda's. */
  private items: number;
  /** The memory that it has left. */
  private bytes: number;
  /** The work that was done without the agenda. */
  private readonly done = { pushed: 0, popped: 0 };
  private agenda: Agenda | undefined;

  constructor(budget: Budget) {
    this.clock = new Clock(budget);
    this.items = budget.maxItems ?? Infinity;
    this.bytes = (budget.maxMegabytes ?? DEFAULT_MEGABYTES) * 2 ** 20;
  }

  get stats(): SearchWork {
    const { done, built } = this;
    const { pushed = 0, popped = 0 } = this.agenda?.stats ?? {};
    return { pushed: done.pushed + pushed, popped: done.popped + popped, built };
  }

  /** Throws unless there is still time, and room for so many more items and bytes. */
  check(items: number, bytes: number): void {
    this.stop(items > this.items ? 'items' : bytes > this.bytes ? 'memory' : this.clock.check());
  }

  /** Call it before taking memory that is kept to the end. */
  hold(bytes: number): void {
    this.check(0, bytes);
    this.bytes -= bytes;
  }

  /** Items that were made without an agenda. */
  count(items: number): void {
    this.done.pushed += items;
    this.done.popped += items;
    this.check(items, 0);
    this.items -= items;
  }

  /** Starts the agenda with what is left. */
  start(agenda: Agenda, options: AgendaOptions): void {
    const left = { clock: this.clock, maxItems: this.items, maxMegabytes: this.bytes / 2 ** 20 };
    this.agenda = agenda.start({ ...options, ...left });
  }

  stop(stop: Stop | null): void {
    if (stop) throw stopError(stop);
  }
}
