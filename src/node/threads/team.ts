/** A training team of the calling thread and worker threads. */
import { once } from 'node:events';
import {
  MessageChannel,
  Worker,
  receiveMessageOnPort,
  type MessagePort,
} from 'node:worker_threads';
import { EspalierError } from '../../base/errors.js';
import { ThreadFault } from '../../threads/pool.js';
import { Heap, createMemory } from '../../wasm/heap.js';
import { SCRATCH_BYTES, soloTeam, tasksOf, type Tasks, type Team } from '../../train/team.js';
import type { SideJob, SideJobName, SideJobResult } from '../../train/side-jobs.js';
import * as Board from './team-board.js';
import type { SideJobRequest, TeamWorkerData } from './team-worker.js';

/** A phase has no more tasks than this many threads can share. */
const MOST_THREADS = 16;

interface Member {
  /** Its thread. */
  worker: Worker;
  /** Jobs go out on it, and errors come in. */
  port: MessagePort;
  /** Side jobs go out on it. */
  sideJobs: MessagePort;
  /** Rejects when the thread has ended, for whatever cause. */
  ended: Promise<never>;
}

export async function startTeam(threads: number): Promise<Team> {
  if (threads <= 1) return soloTeam();
  const heap = new Heap(createMemory(true));
  const board = Board.createBoard();
  const scratch = heap.reserve(SCRATCH_BYTES, 64);
  const members = Array.from({ length: Math.min(threads, MOST_THREADS) - 1 }, (): Member => {
    const { port1, port2 } = new MessageChannel();
    const side = new MessageChannel();
    const workerData: TeamWorkerData = {
      memory: heap.memory,
      board,
      scratch: heap.reserve(SCRATCH_BYTES, 64),
      port: port2,
      sideJobs: side.port2,
    };
    const options = { workerData, transferList: [port2, side.port2], execArgv: [] };
    const worker = new Worker(new URL('./team-worker.js', import.meta.url), options);
    return { worker, port: port1, sideJobs: side.port1, ended: endOf(worker) };
  });
  const close = async (): Promise<void> => {
    await Promise.all(members.map(({ worker }) => worker.terminate()));
  };
  try {
    await Promise.all(members.map(({ worker }) => once(worker, 'message')));
  } catch (error) {
    await close();
    throw error;
  }
  const wake = (): void => {
    Atomics.add(board, Board.ROUND, 1);
    Atomics.notify(board, Board.ROUND);
  };
  let tasks: Tasks;
  return {
    heap,
    close,
    runAside: (job, signal) => runAside(members[0], job, wake, signal),
    begin(job) {
      tasks = tasksOf(job, heap, scratch);
      for (const { port } of members) port.postMessage(job);
      board[Board.JOB]++;
    },
    run(phase, step, count) {
      const errors: unknown[] = [];
      board.set([phase, step, count], Board.PHASE);
      Atomics.store(board, Board.UNFINISHED, count);
      Atomics.store(board, Board.LEFT, count);
      wake();
      Board.work(board, tasks, (error) => errors.push(error));
      for (let left; (left = Atomics.load(board, Board.UNFINISHED)) > 0;) {
        Board.waitWhile(board, Board.UNFINISHED, left);
      }
      if (board[Board.FAILED]) {
        errors.push(members.map(({ port }) => receiveMessageOnPort(port)).find(Boolean)?.message);
      }
      if (errors.length > 0) throw errors[0];
    },
  };
}

function endOf(worker: Worker): Promise<never> {
  const ended = new Promise<never>((_, reject) => {
    const fail = (cause: Error): void =>
      reject(new EspalierError('too-large', `training ${ThreadFault.died(cause).message}`));
    worker.on('error', fail).on('exit', () => fail(new Error('its thread was ended')));
  });
  ended.catch(() => undefined);
  return ended;
}

async function runAside<Name extends SideJobName>(
  { sideJobs, ended }: Member,
  job: SideJob<Name>,
  wake: () => void,
  signal?: AbortSignal,
): Promise<SideJobResult<Name>> {
  const { port1, port2: reply } = new MessageChannel();
  const request: SideJobRequest = { ...job, trees: JSON.stringify(job.trees), reply };
  sideJobs.postMessage(request, [reply]);
  wake();
  try {
    const replied = once(port1, 'message', { signal });
    const [answer] = (await Promise.race([replied, ended])) as [
      { result: SideJobResult<Name> } | null,
    ];
    if (answer) return answer.result;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    port1.close();
  }
  // An error would lose its class and fields on the way, so the job is run again to throw it here.
  const { runSideJob } = await import('../../train/side-jobs.js');
  return runSideJob(job, signal);
}
