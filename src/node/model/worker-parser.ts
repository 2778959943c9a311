/** The parser in a worker, with Node's files and threads. */
import { modelFileOf, type ModelSource } from '../../api/load.js';
import type { ParserOptions } from '../../api/parser-options.js';
import { startWorkerParser, type InWorker, type WorkerParser } from '../../worker/worker-parser.js';
import { nodeThread } from '../threads/thread-pool.js';
import { isOnDisk, readModelFile } from './model-files.js';

/**
 * A parser that runs in a worker, for the same models as `loadParser`. The `signal` of its options
 * closes it.
 */
export function loadWorkerParser(
  source?: ModelSource,
  options: InWorker<ParserOptions> = {},
): Promise<WorkerParser> {
  const readModel = (): ReturnType<typeof modelFileOf> =>
    source === undefined || isOnDisk(source) ? readModelFile(source, options) : modelFileOf(source);
  return startWorkerParser(readModel, options, nodeThread);
}
