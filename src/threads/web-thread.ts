/** A pool's threads in a browser. They run from a blob, so no bundler has a file to find or copy. */
import { EspalierError } from '../base/errors.js';
import type { StartThread } from './pool.js';
import type { EmbeddedTask, WorkerReply } from './serve.js';

const notStarted = (): EspalierError =>
  new EspalierError(
    'bad-option',
    'the worker could not start; a content security policy must allow "worker-src blob:" and ' +
      "'wasm-unsafe-eval', and loadParser needs no worker",
  );

export function webThread({ script, name }: EmbeddedTask, setup: unknown): StartThread {
  if (typeof Worker !== 'function') {
    const reason = 'there are no web workers here; in Node, import "espalier" without "/browser"';
    throw new EspalierError('bad-option', `${reason}, and elsewhere use loadParser`);
  }
  const blob = new Blob([script, '\nespalier.listen(self);'], { type: 'text/javascript' });
  return ({ onReply, onEnd }) => {
    const address = URL.createObjectURL(blob);
    let worker: Worker;
    try {
      worker = new Worker(address);
    } catch {
      URL.revokeObjectURL(address);
      throw notStarted();
    }
    let hasStarted = false;
    worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
      hasStarted = true;
      onReply(data);
    };
    worker.onmessageerror = () => onEnd(new Error('its answer could not be read'));
    worker.onerror = (event) => {
      event.preventDefault();
      const isRefused = !hasStarted && (!event.message || /unsafe-eval|CSP/.test(event.message));
      onEnd(isRefused ? notStarted() : new Error(event.message));
    };
    worker.postMessage({ name, setup });
    return {
      postMessage: (task) => worker.postMessage(task),
      terminate() {
        worker.terminate();
        URL.revokeObjectURL(address);
      },
    };
  };
}
