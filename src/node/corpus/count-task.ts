/** What a counting thread does with a batch: it parses, counts, and sends back only the numbers. */
import { EspalierError } from '../../base/errors.js';
import type { Batch, BatchResult, CountJob } from '../../batch/batch.js';
import { createBatchParser } from '../../batch/parse-batch.js';
import { Counter } from '../../count/counter.js';
import type { PoolTask } from './parse-pool.js';
import { timed, type TimedResult } from '../../batch/parse-task.js';

export const COUNT_TASK: PoolTask<CountJob> = { url: new URL(import.meta.url), createHandler };

export function createHandler(job: CountJob): (batch: Batch) => TimedResult {
  const parse = createBatchParser(job);
  const counter = new Counter(job.count);
  return timed((batch): BatchResult => {
    const { records, ...result } = parse(batch);
    let next = 0;
    const counts = batch.segments.map(({ line, fault, origin }) => {
      if (origin?.isPlaceholder) return fault ? null : [];
      const { tree, error } = records![next++];
      try {
        return error ? null : counter.count(tree);
      } catch (error) {
        if (!(error instanceof EspalierError)) throw error;
        result.failures.push(error.at({ file: batch.file, line }).message);
        return null;
      }
    });
    if (counter.warning) result.notes!.push(counter.warning);
    return { ...result, counts };
  });
}
