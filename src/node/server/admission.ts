/**
 * The requests to /parse and /grep that the server holds. Each counts from its headers until its answer has
 * left, so the capacity bounds the memory of bodies and of unread answers too.
 */
import type { HttpBindings } from '@hono/node-server';
import { HttpError, RETRY_SOON } from './http-error.js';

export class Admission {
  /** How many requests are in hand. */
  held = 0;
  /** Set once the server is stopping, and called when it holds no more. */
  private onEmpty: (() => void) | undefined;

  constructor(readonly capacity: number) {}

  get draining(): boolean {
    return this.onEmpty !== undefined;
  }

  /** Throws a HttpError if there is no room. Returns a promise of the request's end, however it comes. */
  admit({ incoming: { socket }, outgoing }: HttpBindings): Promise<void> {
    if (this.draining) {
      throw new HttpError(503, 'draining', 'the server is stopping', { Connection: 'close' });
    }
    if (this.held >= this.capacity) {
      const reason = `the server already holds ${this.held} requests, which is its limit`;
      throw new HttpError(429, 'busy', reason, RETRY_SOON);
    }
    this.held++;
    return new Promise<void>((resolve) => {
      const end = (): void => {
        socket.off('close', end);
        resolve();
      };
      outgoing.once('close', end);
      // An answer that is queued behind another on its connection hears nothing when that closes.
      socket.setMaxListeners(0).once('close', end);
      if (socket.destroyed) end();
    }).then(() => {
      if (--this.held === 0) this.onEmpty?.();
    });
  }

  /** Admits no more, and settles when the last has ended. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.onEmpty = resolve;
      if (this.held === 0) resolve();
    });
  }
}
