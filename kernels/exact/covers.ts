/**
 * Turns one rule's columns into rules of the bounding grammar, with fewer in place of the light ones.
 *
 * Over children: the rarest columns share a *cover*, in which one child or both stand for any
 * substate. The row for any substate charges each its *prior*, and the cover gives that back.
 * Over parents: a column's lightest weights are dropped, where the heaviest parent builds those as
 * its siblings, and the next lightest may share a rule that builds every substate.
 */
import { Column, TrueGrammar, substatesOf, weightOf } from './columns';
import { entry } from './records';

/** Scales the tolerance of a cover for both children, which can be further from the truth. */
const BOTH_WORTH: f64 = 0.5;
/** Scales the tolerance of a rule for every parent, which saves no column. */
const PARENTS_WORTH: f64 = 0.05;

/** Which children of a cover stand for any substate. */
const ANY_LEFT = 1;
const ANY_RIGHT = 2;

/** A rule of the bounding grammar. */
@unmanaged
export class BoundRule {
  /** In nats. */
  cost: f64;
  /** The row that it builds. */
  row: usize;
  /** The left child's row, or -1 if it has one child. */
  left: i32;
  /** The right child's row, or the only child's. */
  right: i32;
  /** Makes the size a multiple of 8. */
  padding: u32;
}

/** A column that has no cover yet. */
@unmanaged
export class Candidate {
  /** How often an average tree uses it. */
  uses: f64;
  /** The product of the priors of the children that the cover in question stands for. */
  prior: f64;
  /** The substate of the child that this cover keeps, or 0. */
  kept: i32;
  /** Its Column. */
  column: usize;
}

/** What covering needs. All of it but the rows affects only the speed of the search. */
@unmanaged
export class Covering {
  /** See `Looseness` in src/search/exact/bounding-grammar.ts. */
  siblingShare: f64;
  /** A TrueGrammar. */
  grammar: usize;
  /** f32 [substate]: how often an average tree has it. */
  expected: usize;
  /** f64 [substate]: above 0 and at most 1. */
  priors: usize;
  /** u32 [substate]: the row of its bottom. */
  bottoms: usize;
  /** u32 [substate]: the row of its top. */
  tops: usize;
  /** u32 [symbol]: the row for any of its tops. */
  anyTops: usize;
  /** u32 [symbol]: the row that builds each of its bottoms. */
  everyBottoms: usize;
  /** u32 [symbol]: the row that builds each of its tops. */
  everyTops: usize;
  /** Scratch: a Candidate for each column of the largest rule. */
  candidates: usize;
  /** Scratch, f64 [256]: the weights of one column or cover, by the parent's substate. */
  weights: usize;
  /** Set for each rule: the uses that a cover may add for each column that it saves. */
  tolerance: f64 = 0;
  /** Set by `coverRule`: the least cost of the rules that it added. */
  least: f64 = 0;
  /** Set for each rule: where the next BoundRule goes. */
  next: usize = 0;
}

@inline
function grammarOf(covering: Covering): TrueGrammar {
  return changetype<TrueGrammar>(covering.grammar);
}

@inline
function candidate(covering: Covering, c: i32): Candidate {
  return changetype<Candidate>(covering.candidates + <usize>c * offsetof<Candidate>());
}

@inline
function columnOf(covering: Covering, c: i32): Column {
  return changetype<Column>(candidate(covering, c).column);
}

@inline
function real(list: usize, index: usize): f64 {
  return load<f64>(list + (index << 3));
}

@inline
function expectedOf(covering: Covering, substate: usize): f64 {
  return load<f32>(covering.expected + (substate << 2));
}

function addRule(covering: Covering, row: usize, left: i32, right: i32, weight: f64): void {
  const grammar = grammarOf(covering);
  const rule = changetype<BoundRule>(covering.next);
  rule.cost = (left < 0 ? grammar.unaryShift : grammar.binaryShift) - Math.log(weight);
  covering.least = min(covering.least, rule.cost);
  rule.row = row;
  rule.left = left;
  rule.right = right;
  covering.next += offsetof<BoundRule>();
}

/** The heaviest weight above `least` and within `reach` of the lightest such, if it covers two. */
function floorOf(weights: usize, count: usize, least: f64, reach: f64): f64 {
  let lightest = Infinity;
  for (let p: usize = 0; p < count; p++) {
    if (real(weights, p) > least && real(weights, p) < lightest) lightest = real(weights, p);
  }
  let floor = least;
  let covered = 0;
  for (let p: usize = 0; p < count; p++) {
    const weight = real(weights, p);
    if (!(weight > least && weight < lightest + reach)) continue;
    if (weight > floor) floor = weight;
    covered++;
  }
  return covered > 1 ? floor : least;
}

/** Adds the rules that build a symbol from these rows with at least the covering's `weights`. */
function addParents(covering: Covering, parent: usize, left: i32, right: i32): void {
  const weights = covering.weights;
  const first = entry(grammarOf(covering).offsets, parent);
  const count = substatesOf(grammarOf(covering), parent);
  let heaviest: f64 = 0;
  let occurrences: f64 = 0;
  for (let p: usize = 0; p < count; p++) {
    if (real(weights, p) > heaviest) heaviest = real(weights, p);
    occurrences += expectedOf(covering, first + p);
  }
  const bySibling = left < 0 ? 0 : (heaviest * covering.siblingShare) / <f64>count;
  const reach = (covering.tolerance * PARENTS_WORTH) / occurrences;
  const floor = reach > 0 ? floorOf(weights, count, bySibling, reach) : bySibling;
  const every = entry(left < 0 ? covering.everyTops : covering.everyBottoms, parent);
  if (floor > bySibling) addRule(covering, every, left, right, floor);
  const layer = left < 0 ? covering.tops : covering.bottoms;
  for (let p: usize = 0; p < count; p++) {
    if (real(weights, p) > floor)
      addRule(covering, entry(layer, first + p), left, right, real(weights, p));
  }
}

/**
 * Raises the covering's `weights` to a column's over `prior`. Returns how often an average tree
 * would use a column with those weights.
 */
function include(covering: Covering, column: Column, prior: f64): f64 {
  const weights = covering.weights;
  const first = entry(grammarOf(covering).offsets, column.parent);
  let uses: f64 = 0;
  for (let p: usize = 0, count = substatesOf(grammarOf(covering), column.parent); p < count; p++) {
    const weight = weightOf(column, p) / prior;
    if (weight > real(weights, p)) store<f64>(weights + (p << 3), weight);
    uses += real(weights, p) * expectedOf(covering, first + p);
  }
  return uses;
}

function clearWeights(covering: Covering, parent: usize): void {
  for (let p = substatesOf(grammarOf(covering), parent); p > 0; p--) {
    store<f64>(covering.weights + ((p - 1) << 3), 0);
  }
}

function swap(a: Candidate, b: Candidate): void {
  for (let field: usize = 0; field < offsetof<Candidate>(); field += 8) {
    const held = load<u64>(changetype<usize>(a) + field);
    store<u64>(changetype<usize>(a) + field, load<u64>(changetype<usize>(b) + field));
    store<u64>(changetype<usize>(b) + field, held);
  }
}

/** Shell's sort: by the child that is kept, and then by the uses that a cover would have. */
function sortCandidates(covering: Covering, count: i32): void {
  let gap = 1;
  while (gap < count / 3) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let c = gap; c < count; c++) {
      for (let at = c; at >= gap; at -= gap) {
        const a = candidate(covering, at - gap);
        const b = candidate(covering, at);
        if (a.kept != b.kept ? a.kept < b.kept : a.uses * b.prior <= b.uses * a.prior) break;
        swap(a, b);
      }
    }
  }
}

/** The sum of the priors of a substate's symbol. */
function priorsAround(covering: Covering, substate: usize): f64 {
  const grammar = grammarOf(covering);
  const symbol = entry(grammar.symbols, substate);
  let sum: f64 = 0;
  for (let x = entry(grammar.offsets, symbol); x < entry(grammar.offsets, symbol + 1); x++) {
    sum += real(covering.priors, x);
  }
  return sum;
}

/**
 * Where the best cover of the candidates from `from` on ends, at `to` or before: that in which the
 * worth of the columns saved is most above the uses added. Returns `from` if none is worth it.
 */
function bestEnd(covering: Covering, from: i32, to: i32, sides: i32): i32 {
  const first = columnOf(covering, from);
  const worth = covering.tolerance * (sides == (ANY_LEFT | ANY_RIGHT) ? BOTH_WORTH : 1);
  const lefts = sides & ANY_LEFT ? priorsAround(covering, first.left) : 1;
  const rights = sides & ANY_RIGHT ? priorsAround(covering, first.right) : 1;
  clearWeights(covering, first.parent);
  let best = from;
  let bestGain: f64 = 0;
  let trueUses: f64 = 0;
  for (let c = from; c < to; c++) {
    const prior = candidate(covering, c).prior;
    // No cost can express a weight above 1.
    if (columnOf(covering, c).heaviest > prior) break;
    trueUses += candidate(covering, c).uses;
    const added = max(
      0,
      include(covering, columnOf(covering, c), prior) * lefts * rights - trueUses,
    );
    if (added > <f64>(to - from) * worth) break;
    const gain = <f64>(c - from) * worth - added;
    if (gain <= bestGain) continue;
    best = c + 1;
    bestGain = gain;
  }
  return best;
}

function childRow(covering: Covering, substate: i32, isAny: bool): i32 {
  if (!isAny) return <i32>entry(covering.tops, substate);
  return <i32>entry(covering.anyTops, entry(grammarOf(covering).symbols, substate));
}

function addCover(covering: Covering, from: i32, to: i32, sides: i32): void {
  const first = columnOf(covering, from);
  clearWeights(covering, first.parent);
  for (let c = from; c < to; c++)
    include(covering, columnOf(covering, c), candidate(covering, c).prior);
  const left = childRow(covering, first.left, (sides & ANY_LEFT) != 0);
  addParents(
    covering,
    first.parent,
    left,
    childRow(covering, first.right, (sides & ANY_RIGHT) != 0),
  );
}

/** Adds the covers of one kind that are worth it. Returns how many candidates are left. */
function coverChildren(covering: Covering, count: i32, sides: i32): i32 {
  for (let c = 0; c < count; c++) {
    const column = columnOf(covering, c);
    const left = sides & ANY_LEFT ? real(covering.priors, column.left) : 1;
    const right = sides & ANY_RIGHT ? real(covering.priors, column.right) : 1;
    candidate(covering, c).prior = left * right;
    candidate(covering, c).kept =
      sides == ANY_LEFT ? column.right : sides == ANY_RIGHT ? column.left : 0;
  }
  sortCandidates(covering, count);
  let remaining = 0;
  for (let from = 0, to = 0; from < count; from = to) {
    while (to < count && candidate(covering, to).kept == candidate(covering, from).kept) to++;
    const end = to - from > 1 ? bestEnd(covering, from, to, sides) : from;
    if (end > from) addCover(covering, from, end, sides);
    for (let c = end; c < to; c++) swap(candidate(covering, remaining++), candidate(covering, c));
  }
  return remaining;
}

/** Adds the rules for one true rule's list of Column, at the covering's `next`. */
export function coverRule(covering: Covering, from: usize, to: usize): void {
  covering.least = Infinity;
  let count = 0;
  for (let at = from; at < to; at += offsetof<Column>()) candidate(covering, count++).column = at;
  if (count > 1 && covering.tolerance > 0 && columnOf(covering, 0).left >= 0) {
    for (let c = 0; c < count; c++) {
      clearWeights(covering, columnOf(covering, c).parent);
      candidate(covering, c).uses = include(covering, columnOf(covering, c), 1);
    }
    count = coverChildren(covering, count, ANY_LEFT | ANY_RIGHT);
    count = coverChildren(covering, count, ANY_RIGHT);
    count = coverChildren(covering, count, ANY_LEFT);
  }
  for (let c = 0; c < count; c++) {
    const column = columnOf(covering, c);
    clearWeights(covering, column.parent);
    include(covering, column, 1);
    const left = column.left < 0 ? -1 : <i32>entry(covering.tops, column.left);
    const right = entry(left < 0 ? covering.bottoms : covering.tops, column.right);
    addParents(covering, column.parent, left, <i32>right);
  }
}
