/**
 * A good alignment in polynomial time, whose cost bounds the search from above. Sequences are added
 * one by one; then one or two at a time are taken out and put back where they cost least.
 */
import { EspalierError } from '../base/errors.js';
import { stopError } from '../search/budget.js';
import { blockOf, selectRows, sumOfPairs, widthOf, type Block } from './block.js';
import type { Problem } from './problem.js';
import { MEGABYTE, tableBytes, type Workspace } from './workspace.js';

export interface Candidate {
  block: Block;
  cost: number;
}

/** With more sequences there are too many pairs to take out each. */
const MOST_FOR_PAIRS = 12;
const MOST_ROUNDS = 10;
/** The first alignment may take this much, whatever the budget. */
const CELLS_OF_GRACE = 1e8;
const BYTES_OF_GRACE = 16 * MEGABYTE;

/** The best alignment that keeps the columns of both blocks. The time grows with `a`'s rows. */
function merge(space: Workspace, a: Block, b: Block): Block {
  const { heap, kernels } = space;
  const members = [...a.members, ...b.members];
  const bytes = tableBytes(widthOf(a), widthOf(b));
  if (bytes > Math.max(space.freeBytes, BYTES_OF_GRACE)) {
    const reason = `even a quick alignment needs ${Math.ceil(bytes / MEGABYTE)} MB`;
    throw new EspalierError('over-budget', `${reason}, which is past the budget of memory`);
  }
  return space.temporarily(() => {
    const letters = heap.reserve((widthOf(a) + widthOf(b)) * members.length);
    const blocks = [space.block(a), space.block(b)] as const;
    const costs = space.costs(widthOf(b));
    const width = kernels.alignBlocks(costs, ...blocks, heap.reserve(bytes), letters);
    return { members, letters: heap.u8.slice(letters, letters + width * members.length) };
  });
}

/** The rows of `a` under those of `b`, from the left, unaligned. `b` is the wider. */
function stack({ gap }: Problem, a: Block, b: Block): Block {
  const members = [...b.members, ...a.members];
  const letters = new Uint8Array(widthOf(b) * members.length).fill(gap);
  for (const [block, offset] of [
    [b, 0],
    [a, b.members.length],
  ] as const) {
    const rows = block.members.length;
    for (let x = 0; x < widthOf(block); x++) {
      letters.set(block.letters.subarray(x * rows, (x + 1) * rows), x * members.length + offset);
    }
  }
  return { members, letters };
}

/** There is no answer before this one, so the clock may cut it short only once it has had a while. */
function progressive(space: Workspace): Block {
  const { problem, clock } = space;
  const longestFirst = problem.sequences
    .map((_, s) => blockOf(problem, s))
    .sort((a, b) => widthOf(b) - widthOf(a));
  let cells = 0;
  return longestFirst.reduce((aligned, next) => {
    const stop = clock.check();
    if (stop === 'aborted') throw stopError(stop);
    if (stop && cells > CELLS_OF_GRACE) return stack(problem, next, aligned);
    cells += widthOf(next) * widthOf(aligned);
    return merge(space, next, aligned);
  });
}

function groupsOf(count: number): number[][] {
  const singles = Array.from({ length: count }, (_, s) => [s]);
  if (count < 4 || count > MOST_FOR_PAIRS) return count < 3 ? [] : singles;
  const pairs = singles.flatMap(([b]) => singles.slice(0, b).map(([a]) => [a, b]));
  // Of four sequences, a pair and the other two are the same cut.
  return [...singles, ...(count === 4 ? pairs.slice(0, 3) : pairs)];
}

/** Realigns each group against the rest, until none gains or the clock runs out. */
export function refine(space: Workspace, block: Block): Candidate {
  const { problem } = space;
  const groups = groupsOf(block.members.length);
  let best = { block, cost: sumOfPairs(problem, block) };
  for (let turn = 0, idle = 0; idle < groups.length; turn++, idle++) {
    if (turn === MOST_ROUNDS * groups.length || space.clock.check()) break;
    const group = groups[turn % groups.length];
    const others = block.members.filter((member) => !group.includes(member));
    const [a, b] = [group, others].map((members) => selectRows(problem, best.block, members));
    if (tableBytes(widthOf(a), widthOf(b)) > space.freeBytes) continue;
    const merged = merge(space, a, b);
    const cost = sumOfPairs(problem, merged);
    if (cost < best.cost) [best, idle] = [{ block: merged, cost }, 0];
  }
  return best;
}

export function quickAlignment(space: Workspace): Candidate {
  return refine(space, progressive(space));
}
