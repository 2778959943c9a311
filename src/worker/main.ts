/** The library's workers, in Node and in a browser. In its script, this module is `espalier`. */
import { createHandler as batches } from '../batch/parse-task.js';
import { serve, type EmbeddedTask, type Handler } from '../threads/serve.js';
import { createHandler as calls } from './parser-task.js';

const HANDLERS = { batches, calls };

type Port = Pick<MessagePort, 'onmessage' | 'postMessage'>;

interface Start extends Pick<EmbeddedTask, 'name'> {
  /** What the handler is made from. */
  setup: never;
}

export function run(port: Port, { name, setup }: Start): void {
  const take = serve(
    () => HANDLERS[name](setup) as Handler | Promise<Handler>,
    (reply) => port.postMessage(reply),
  );
  port.onmessage = ({ data }) => take(data);
}

/** A web worker has no data to start from, and so gets that as its first message. */
export function listen(port: Port): void {
  port.onmessage = ({ data }: MessageEvent<Start>) => run(port, data);
}
