/** The shared words by which training threads hand out tasks, with no message for each. */

/** LEFT and UNFINISHED count tasks down; ROUND counts up, to wake sleepers. */
export const [LEFT, UNFINISHED, ROUND, JOB, PHASE, STEP, COUNT, FAILED] = [
  0, 16, 32, 48, 49, 50, 51, 52,
];

export function createBoard(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(256));
}

/** Phases last a millisecond or so, and a sleeping thread wakes too late for them. */
const SPINS = 20_000;

export function waitWhile(board: Int32Array, field: number, value: number): void {
  for (let i = 0; i < SPINS; i++) if (Atomics.load(board, field) !== value) return;
  Atomics.wait(board, field, value);
}

/** Claims and runs tasks until none is left. A round cannot end while a claimed task is unfinished. */
export function work(
  board: Int32Array,
  run: (phase: number, step: number, index: number) => void,
  fail: (error: unknown) => void,
): void {
  for (let left; (left = Atomics.load(board, LEFT)) > 0;) {
    if (Atomics.compareExchange(board, LEFT, left, left - 1) !== left) continue;
    try {
      run(board[PHASE], board[STEP], board[COUNT] - left);
    } catch (error) {
      fail(error);
    }
    if (Atomics.sub(board, UNFINISHED, 1) === 1) Atomics.notify(board, UNFINISHED);
  }
}
