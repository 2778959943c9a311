import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { ThreadPool } from '../../../dist/node/threads/thread-pool.js';

const dist = (file) => new URL(`../../../dist/${file}`, import.meta.url);
const HANDLER = new URL(
  `data:text/javascript,${encodeURIComponent(`
  import { threadId } from 'node:worker_threads';
  import { EspalierError } from '${dist('base/errors.js')}';
  export function createHandler(setup) {
    if (setup === 'bad') throw new EspalierError('bad-option', 'no good');
    return (task) => {
      if (task === 'exit') process.exit(3);
      if (task === 'throw') throw new RangeError('too deep');
      if (task === 'refuse') throw new EspalierError('bad-token', 'empty', { line: 4 });
      while (task === 'spin');
      return { task, threadId };
    };
  }`)}`,
);

function poolOf(setup, depth) {
  const pool = new ThreadPool(HANDLER, setup, depth);
  onTestFinished(() => pool.close());
  return pool;
}

test.each([
  ['exit', 'died', 'crashed (its thread was ended)'],
  ['throw', 'died', 'crashed (too deep)'],
  ['spin', 'overran', 'took more than 0.2 s'],
])('a task that does %s fails alone, and its thread is replaced', async (task, kind, message) => {
  const pool = poolOf('good', 4);
  const limits = { seconds: task === 'spin' ? 0.2 : undefined };
  const [before, fault, after] = await Promise.all([
    pool.run('before'),
    pool.run(task, limits).catch((error) => error),
    pool.run('after'),
  ]);
  expect(fault).toMatchObject({ kind, message });
  expect([before.task, after.task]).toEqual(['before', 'after']);
  expect(after.threadId).not.toBe(before.threadId);
});

test('a refusal keeps its code and place, and its thread', async () => {
  const pool = poolOf('good');
  const { threadId } = await pool.run(1);
  const refusal = { name: 'EspalierError', code: 'bad-token', message: 'input:4: empty' };
  await expect(pool.run('refuse')).rejects.toMatchObject(refusal);
  expect(await pool.run(2)).toEqual({ task: 2, threadId });
});

test('an answer that came while the caller was busy is not taken for an overrun', async () => {
  const pool = poolOf('good');
  await pool.run('warm');
  await new Promise(setImmediate);
  const answer = pool.run('quick', { seconds: 0.05 });
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
  expect((await answer).task).toBe('quick');
});

test('an abort drops a waiting task, and stops a running one', async () => {
  const pool = poolOf('good');
  await pool.run('warm');
  const controllers = [new AbortController(), new AbortController()];
  const [running, waiting] = controllers.map(({ signal }) => pool.run('spin', { signal }));
  expect(pool.hasRoom).toBe(false);
  controllers[1].abort('second');
  await expect(waiting).rejects.toBe('second');
  controllers[0].abort('first');
  await expect(running).rejects.toBe('first');
  expect((await pool.run('next')).task).toBe('next');
});

test('a task is told when it starts, which is after those before it', async () => {
  const pool = poolOf('good', 2);
  await pool.run('warm');
  const started = [];
  const tasks = [1, 2, 3].map((task) => pool.run(task, { onStart: () => started.push(task) }));
  expect(started).toEqual([1]);
  await Promise.all(tasks);
  expect(started).toEqual([1, 2, 3]);
});

test('threads that cannot start fail the tasks with their reason', async () => {
  const pool = poolOf('bad');
  pool.grow(2);
  const task = pool.run(1).catch((error) => error.code);
  await expect(pool.ready()).rejects.toThrow('no good');
  expect(await task).toBe('bad-option');
});

test('closing fails the tasks that are left', async () => {
  const pool = poolOf('good');
  const tasks = ['spin', 'more'].map((task) => pool.run(task).catch((error) => error.code));
  await pool.ready();
  await pool.close();
  expect(await Promise.all(tasks)).toEqual(['aborted', 'aborted']);
});

test('a pool that is left open does not keep its process alive', () => {
  const program = `import { ThreadPool } from '${dist('node/threads/thread-pool.js')}';
    console.log((await new ThreadPool(new URL(process.argv[1])).run('done')).task);`;
  const args = ['--input-type=module', '-e', program, HANDLER.href];
  const result = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
  expect(result).toMatchObject({ stdout: 'done\n', status: 0 });
});
