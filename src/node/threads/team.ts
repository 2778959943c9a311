/** A training team of the calling thread and worker threads. */
import { once } from 'node:events';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { Heap, createMemory } from '../../wasm/heap.js';
import { SCRATCH_BYTES, soloTeam, tasksOf, type Tasks, type Team } from '../../train/team.js';
import type { SideJob, SideJobName, SideJobResult } from '../../train/side-jobs.js';
import * as Board from './team-board.js';
import type { SideJobRequest, TeamWorkerData } from './team-worker.js';

/** A phase has no more tasks than this many threads can share. */
const MOST_THREADS = 16;

export async function startTeam(threads: number): Promise<Team> {
  if (threads <= 1) return soloTeam();
  const heap = new Heap(createMemory(true));
  const board = Board.createBoard();
  const scratch = heap.reserve(SCRATCH_BYTES, 64);
  const members = Array.from({ length: Math.min(threads, MOST_THREADS) - 1 }, () => {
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
    return {
      worker: new Worker(new URL('./team-worker.js', import.meta.url), options),
      port: port1,
      sideJobs: side.port1,
    };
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
    async runAside<Name extends SideJobName>(job: SideJob<Name>): Promise<SideJobResult<Name>> {
      const { port1, port2: reply } = new MessageChannel();
      const request: SideJobRequest = { ...job, trees: JSON.stringify(job.trees), reply };
      members[0].sideJobs.postMessage(request, [reply]);
      wake();
      const [answer] = (await once(port1, 'message')) as [{ result: SideJobResult<Name> } | null];
      port1.close();
      if (answer) return answer.result;
      // An error would lose its class and fields on the way, so the job is run again to throw it here.
      const { runSideJob } = await import('../../train/side-jobs.js');
      return await runSideJob(job);
    },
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
