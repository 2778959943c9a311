/**
 * A good alignment in polynomial time, whose cost bounds the search from above. Sequences are added
 * one by one; then one or two at a time are taken out and put back where they cost least.
 */
import { EspalierError } from '../base/errors.js';
import { stopError } from '../search/budget.js';
import { blockOf, selectRows, sumOfPairs, widthOf, type Block } from './block.js';
import type { AlignmentProblem } from './problem.js';
import { MEGABYTE, tableBytes, type Workspace } from './workspace.js';

export interface ScoredAlignment {
  /** An alignment of all the sequences. */
  block: Block;
  /** Its sum of pairs. */
  cost: number;
}

/** With more sequences there are too many pairs to take out each. */
const MOST_FOR_PAIRS = 12;
const MOST_ROUNDS = 10;
/** The first alignment may fill this many cells, whatever the budget of time. */
const GUARANTEED_CELLS = 1e8;
/** Its table may take this much, whatever the budget of memory. */
const GUARANTEED_BYTES = 16 * MEGABYTE;

/** The best alignment that keeps the columns of both blocks. The time grows with `a`'s rows. */
function merge(space: Workspace, a: Block, b: Block): Block {
  const { heap, kernels } = space;
  const members = [...a.members, ...b.members];
  const bytes = tableBytes(widthOf(a), widthOf(b));
  if (bytes > Math.max(space.freeBytes, GUARANTEED_BYTES)) {
    const reason = `even a quick alignment needs ${Math.ceil(bytes / MEGABYTE)} MB`;
    throw new EspalierError('over-budget', `${reason}, which is past the budget of memory`);
  }
  return space.withScratch(() => {
    const letters = heap.reserve((widthOf(a) + widthOf(b)) * members.length);
    const blocks = [space.block(a), space.block(b)] as const;
    const costs = space.costs(widthOf(b));
    const width = kernels.alignBlocks(costs, ...blocks, heap.reserve(bytes), letters);
    return { members, letters: heap.u8.slice(letters, letters + width * members.length) };
  });
}

/** Adds single sequences to a block, unaligned, from its left end. None may be wider than it. */
function appendUnaligned({ gap }: AlignmentProblem, block: Block, singles: Block[]): Block {
  const members = [block, ...singles].flatMap((part) => part.members);
  const rows = block.members.length;
  const letters = new Uint8Array(widthOf(block) * members.length).fill(gap);
  for (let x = 0; x < widthOf(block); x++) {
    letters.set(block.letters.subarray(x * rows, (x + 1) * rows), x * members.length);
  }
  singles.forEach(({ letters: residues }, s) => {
    for (let x = 0; x < residues.length; x++) letters[x * members.length + rows + s] = residues[x];
  });
  return { members, letters };
}

/**
 * Adds the sequences one by one, longest first. Out of time it appends the rest unaligned, but it
 * always aligns the first two, and any more that fit in `GUARANTEED_CELLS`.
 */
function progressive(space: Workspace): Block {
  const { problem, clock } = space;
  const [longest, ...rest] = problem.sequences
    .map((_, s) => blockOf(problem, s))
    .sort((a, b) => widthOf(b) - widthOf(a));
  let aligned = longest;
  let cells = 0;
  for (const [done, next] of rest.entries()) {
    const stop = clock.check();
    if (stop === 'aborted') throw stopError(stop);
    // A merge fills a table, and copies the rows that are aligned so far.
    cells += (widthOf(next) + aligned.members.length) * widthOf(aligned);
    if (stop && done > 0 && cells > GUARANTEED_CELLS) {
      return appendUnaligned(problem, aligned, rest.slice(done));
    }
    aligned = merge(space, next, aligned);
  }
  return aligned;
}

function groupsOf(count: number): number[][] {
  const singles = Array.from({ length: count }, (_, s) => [s]);
  if (count < 4 || count > MOST_FOR_PAIRS) return count < 3 ? [] : singles;
  const pairs = singles.flatMap(([b]) => singles.slice(0, b).map(([a]) => [a, b]));
  // Of four sequences, a pair and the other two are the same cut.
  return [...singles, ...(count === 4 ? pairs.slice(0, 3) : pairs)];
}

/** Realigns each group against the rest, until none gains or the clock runs out. */
export function refine(space: Workspace, block: Block): ScoredAlignment {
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

export function quickAlignment(space: Workspace): ScoredAlignment {
  return refine(space, progressive(space));
}
