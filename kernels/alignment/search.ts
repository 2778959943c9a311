/**
 * A* over the lattice, on the agenda. An item is a node, its weight the slack of the best path to it,
 * and its rule the last move: the set of sequences that advanced. A move's slack is a sum over the
 * projections, so most of the 2^k moves are ruled out by their first few bits.
 */
import { Agenda, fieldsOf, itemAt, NONE, pop, push, requeue, tupleKey } from '../agenda/agenda';
import { at, Lattice, put, UNREACHABLE } from './records';
import { fillSlacks } from './slack';

@unmanaged
export class LatticeSearch {
  /** The priority of the first item that the beam dropped. Until then the search is exact. */
  firstDropped: f64;
  /** Its items are the lattice's nodes. */
  agenda: Agenda;
  /** The problem. */
  lattice: Lattice;
  /** Partial expansion: a pop makes only the moves within this much slack of its priority. */
  window: i32;
  /** How many nodes may be expanded at one depth, which is the sum of a node's positions. */
  beam: i32;
  /** i32[depth]: how many nodes have been expanded there. */
  expanded: usize;
  /** The sum of the sequences' lengths. */
  goalDepth: i32;
  /** The greatest depth that is full. Nothing before it is expanded any more. */
  floor: i32;

  /** The item that is being expanded. */
  item: u32 = 0;
  /** The least slack of a move that this expansion makes. */
  least: i32 = 0;
  /** The greatest slack of a move that this expansion makes. */
  most: i32 = 0;
  /** A lower bound on the slack of the moves that it leaves for later. */
  later: i32 = 0;
  /** The work that it has done, which brings the next look at the clock closer. */
  steps: i32 = 0;
}

@inline
function wordsOf(lattice: Lattice): i32 {
  return (lattice.sequences + 1) >> 1;
}

/** Tries both choices for sequence s, given those in `move` for the sequences before it. */
function choose(run: LatticeSearch, s: i32, move: i32, slack: i32): void {
  const lattice = run.lattice;
  const end = at(lattice.before, s + 1);
  // Staying, then advancing; in 64 bits, since unreachable places add up.
  let sums = i64x2.splat(slack);
  for (let index = at(lattice.before, s); index < end; index++) {
    const projection = lattice.projection(index);
    const others = ((move >> projection.first) & 1) | (((move >> projection.second) & 1) << 1);
    sums = i64x2.add(sums, v128.load32x2_s(lattice.slacks + <usize>((index << 5) + (others << 3))));
  }
  run.steps += s;
  proceed(run, s + 1, move, i64x2.extract_lane(sums, 0));
  const position = lattice.position(s);
  if (position == at(lattice.lengths, s)) return;
  lattice.setPosition(s, position + 1);
  proceed(run, s + 1, move | (1 << s), i64x2.extract_lane(sums, 1));
  lattice.setPosition(s, position);
}

@inline
function proceed(run: LatticeSearch, s: i32, move: i32, slack: i64): void {
  if (slack > run.most) {
    if (slack < run.later) run.later = <i32>slack;
  } else if (s < run.lattice.sequences) {
    choose(run, s, move, <i32>slack);
  } else if (move != 0 && slack >= run.least) {
    pushNode(run, move, itemAt(run.agenda, run.item).weight + <f64>slack);
  }
}

function pushNode(run: LatticeSearch, move: i32, weight: f64): void {
  const key = tupleKey(run.agenda, run.lattice.node, wordsOf(run.lattice));
  push(run.agenda, key, weight, weight, run.item, NONE, move);
}

/** Makes the moves that are due, and queues the item again for the rest (Yoshizumi et al. 2000). */
function expand(run: LatticeSearch): void {
  const agenda = run.agenda;
  const lattice = run.lattice;
  const weight = itemAt(agenda, run.item).weight;
  const projections = at(lattice.before, lattice.sequences);
  for (let index = 0; index < projections; index++) fillSlacks(lattice, index);
  run.least = <i32>(agenda.priority - weight);
  run.most = <i32>min(<f64>run.least + run.window, min(agenda.bound - weight, UNREACHABLE >> 1));
  run.later = UNREACHABLE >> 1;
  run.steps = 0;
  choose(run, 0, 0, 0);
  if (run.later < UNREACHABLE >> 1) requeue(agenda, run.item, weight + run.later);
  // With many sequences one expansion is long, so the clock is due sooner.
  agenda.popsUntilCheck -= run.steps >> 12;
}

/** Best-first beam search: once a depth is full, what lies before it is given up. */
@inline
function isInBeam(run: LatticeSearch, depth: i32): bool {
  if (run.agenda.priority > itemAt(run.agenda, run.item).weight) return depth >= run.floor;
  if (depth <= run.floor) return false;
  put(run.expanded, depth, at(run.expanded, depth) + 1);
  if (at(run.expanded, depth) == run.beam) run.floor = depth;
  return true;
}

/** Pops until the goal, which it returns, or until the agenda gives NONE. */
export function search(run: LatticeSearch): u32 {
  const agenda = run.agenda;
  const lattice = run.lattice;
  while ((run.item = pop(agenda)) != NONE) {
    const fields = fieldsOf(agenda, run.item);
    for (let w = wordsOf(lattice) - 1; w >= 0; w--) put(lattice.node, w, at(fields, w));
    let depth = 0;
    for (let s = 0; s < lattice.sequences; s++) depth += lattice.position(s);
    if (depth == run.goalDepth) break;
    if (isInBeam(run, depth)) expand(run);
    else run.firstDropped = min(run.firstDropped, agenda.priority);
  }
  return run.item;
}
