/**
 * Divides what each word costs between the two heuristics, so that their sum stays admissible.
 * The lexical heuristic (Zhang and Gildea 2006) counts what a word costs with a given partner under
 * its best tag; the monolingual projection counts only what a tag adds to that.
 */
import { floorCost, NOTHING } from '../grammar.js';
import type { LeafCandidate } from './leaves.js';
import { spanAt, spanCount } from './spans.js';

/** The lexical heuristic's shares, by word and partner. The last column is for having none. */
export type Shares = Float64Array[];

export const shareOf = (shares: Shares, { positions }: LeafCandidate, side: number): number =>
  shares[positions[side]].at(positions[1 - side])!;

const BALANCING_ROUNDS = 10;
/** More than any word costs. It stands for infinity where sums must stay exact in f32. */
const IMPOSSIBLE = 128;

function leastCosts(leaves: readonly LeafCandidate[], lengths: number[], side: number): Shares {
  const others = lengths[1 - side];
  const shares = Array.from({ length: lengths[side] }, () =>
    new Float64Array(others + 1).fill(Infinity),
  );
  for (const { positions, costs } of leaves) {
    if (positions[side] === NOTHING) continue;
    const [row, partner] = [shares[positions[side]], positions[1 - side]];
    const column = partner === NOTHING ? others : partner;
    row[column] = Math.min(row[column], costs[side]);
  }
  return shares;
}

/** How much more this partner costs the word than its best other choice. */
function regret(row: Float64Array, partner: number): number {
  let best = IMPOSSIBLE;
  for (let k = 0; k < row.length; k++) if (k !== partner && row[k] < best) best = row[k];
  return row[partner] - best;
}

/**
 * The same leaves, with each link's cost divided anew between its words. The heuristic lets every
 * word choose its partner alone; once a link has the same regret for both words, they seldom disagree,
 * and the bound nears the cost of the best matching. This is coordinate ascent on the matching's dual.
 */
export function balanced(leaves: readonly LeafCandidate[], lengths: number[]): LeafCandidate[] {
  const [source, target] = [0, 1].map((side) => leastCosts(leaves, lengths, side));
  const before = source.map((row) => row.slice());
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    for (let i = 0; i < source.length; i++) {
      for (let k = 0; k < target.length; k++) {
        if (source[i][k] === Infinity) continue;
        const wanted = floorCost((regret(target[k], i) - regret(source[i], k)) / 2);
        const moved = Math.max(-source[i][k], Math.min(target[k][i], wanted));
        source[i][k] += moved;
        target[k][i] -= moved;
      }
    }
  }
  return leaves.map((leaf) => {
    const [i, k] = leaf.positions;
    if (i === NOTHING || k === NOTHING) return leaf;
    const moved = source[i][k] - before[i][k];
    return { ...leaf, costs: [leaf.costs[0] + moved, leaf.costs[1] - moved] };
  });
}

export function lexicalShares(
  leaves: readonly LeafCandidate[],
  lengths: number[],
  side: number,
): Shares {
  const others = lengths[1 - side];
  const shares = leastCosts(leaves, lengths, side);
  for (const row of shares) {
    // The heuristic may always leave a word unlinked, so it has no use for what a link costs beyond
    // that. The projection does.
    const excess = Math.min(...row.subarray(0, others)) - row[others];
    if (excess > 0 && excess < Infinity) for (let k = 0; k < others; k++) row[k] -= excess;
  }
  return shares;
}

/** `Side.wordCosts` of kernels/bitext/layout.ts, written into `sums`. */
export function sumWordCosts(shares: Shares, others: number, sums: Float32Array): void {
  const width = shares.length + 1;
  for (let span = 0; span < spanCount(others); span++) sums[span * width] = 0;
  const after = new Float64Array(others + 1);
  shares.forEach((row, word) => {
    after[others] = Math.min(row[others], IMPOSSIBLE);
    for (let k = others - 1; k >= 0; k--) after[k] = Math.min(after[k + 1], row[k]);
    sums[word + 1] = sums[word] + after[0];
    for (
      let start = 0, before = Infinity;
      start < others;
      before = Math.min(before, row[start++])
    ) {
      for (let end = start + 1; end <= others; end++) {
        const at = spanAt(start, end) * width + word;
        sums[at + 1] = sums[at] + Math.min(before, after[end]);
      }
    }
  });
}
