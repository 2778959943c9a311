/** What a parsing thread does with a batch. */
import type { Batch, BatchJob, BatchResult } from './batch.js';
import { createBerkeleyBatchParser } from './berkeley-batch.js';
import { createBatchParser } from './parse-batch.js';

export interface TimedResult {
  /** What the batch gave. */
  result: BatchResult;
  /** How long it took, from which the next batches get their size. */
  milliseconds: number;
}

export function createHandler(job: BatchJob): (batch: Batch) => TimedResult {
  return timed('berkeley' in job ? createBerkeleyBatchParser(job) : createBatchParser(job));
}

export function timed(parse: (batch: Batch) => BatchResult): (batch: Batch) => TimedResult {
  return (batch) => {
    const started = performance.now();
    return { result: parse(batch), milliseconds: performance.now() - started };
  };
}
