/**
 * An answer to a request that is still being sent. Many clients, such as Python's urllib, read nothing
 * until they have sent everything, and see only a broken pipe if the connection closes before that.
 */
import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';

/**
 * A body that gives these bytes at once, and ends when the request has. The rest of the request is
 * thrown away as it comes, and the server's time limit for sending still holds.
 */
export function heldOpen(bytes: Uint8Array, request: IncomingMessage): ReadableStream<Uint8Array> {
  let stopWatching: () => void;
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      stopWatching = finished(request, () => controller.close());
      // A reader that has given up half way would pause the request again.
      request.removeAllListeners('data').resume();
    },
    cancel: () => stopWatching(),
  });
}
