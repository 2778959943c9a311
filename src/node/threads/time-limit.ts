/** Runs a task on the calling thread, with the faults that a pool's thread would report. */
import { createContext, Script } from 'node:vm';
import { EspalierError } from '../../base/errors.js';
import { ThreadFault, timerLength } from '../../threads/pool.js';

/** Only a script can be interrupted, so the work is called from one. */
export function limitedTo(seconds: number): <Result>(work: () => Result) => Result {
  const context = createContext();
  const script = new Script('work()');
  return <Result>(work: () => Result): Result => {
    context.work = work;
    try {
      return script.runInContext(context, {
        timeout: timerLength(seconds),
        displayErrors: false,
      }) as Result;
    } catch (error) {
      if (error instanceof EspalierError) throw error;
      const overran = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      throw overran ? ThreadFault.overran(seconds) : ThreadFault.died(error);
    }
  };
}
