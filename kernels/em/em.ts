/**
 * Expectation and maximisation over fixed trees. Matsuzaki et al. 2005; Petrov et al. 2006.
 *
 * Scoring goes tree by tree and counting rule by rule, so no two tasks write to one place and
 * sums have one order, whatever the number of threads.
 *
 * A node's inside vector is scaled to sum to 1. Its outside vector follows it in memory, scaled so
 * that inside * outside is the posterior of each substate.
 */
import {
  Block,
  applyOutside,
  applySum,
  keepLikely,
  multiplyChildren,
  spreadOutside,
} from '../block';
import { addScaled, clear, flush, padded, total } from '../vector';
import { mix, Mixture } from './mixtures';

/** A rule or, with no quads, a word under a tag, whose weights and counts are a vector. */
@unmanaged
export class Event extends Block {
  /** f32: the expected counts, laid out as the weights are. */
  counts: usize;
  /** f32 [parent]: the sum of each row of counts. */
  rowTotals: usize;
  /** The byte offset of the parent's substates in vectors over all symbols. */
  symbol: usize;
  /** For a word, the Mixture that makes its weights. */
  mixture: usize;
}

/** A node of a training tree. */
@unmanaged
export class Node {
  /** Its rule, or its word. */
  event: Event;
  /** The left child's inside vector. For a unary rule it is a constant 1. */
  left: usize;
  /** The right child's inside vector, or the only child's. */
  right: usize;
  /** Its own inside vector. */
  inside: usize;
  /** From the left child's inside vector to its outside vector. */
  leftBytes: u16;
  /** From the right child's inside vector to its outside vector. */
  rightBytes: u16;
  /** What the inside vector was multiplied by. */
  factor: f32 = 0;
}

/** The nodes of one event in one batch. */
@unmanaged
export class Run {
  /** What its nodes share. */
  event: Event;
  /** The start of a list of Node addresses. */
  from: usize;
  /** The end of that list. */
  to: usize;
  /** The event's frequency in the whole treebank. */
  frequency: i32;
}

/** Posteriors below this are not followed down or counted. */
const NEGLIGIBLE: f32 = 1e-5;
const VECTOR_BYTES: usize = 1024;

/**
 * Inside and outside scores for the nodes of whole trees, which come children first.
 * `ones` is over all symbols: 1 for a substate, 0 for padding. Returns the log likelihood.
 */
export function scoreTrees(from: usize, to: usize, ones: usize, root: usize, scratch: usize): f64 {
  const row = scratch + VECTOR_BYTES;
  let likelihood: f64 = 0;
  let product: f64 = 1;
  for (let at = from; at < to; at += offsetof<Node>()) {
    const node = changetype<Node>(at);
    const event = node.event;
    const bytes = padded(event.parents);
    clear(node.inside, bytes << 1);
    let scores = event.weights;
    if (event.quads != 0) {
      scores = node.inside;
      multiplyChildren(event, node.left, node.right, row);
      applySum(event, row, ones + event.symbol, scores);
    }
    let sum = total(scores, bytes);
    if (!(sum > 1e-30)) {
      // Dropped rules left this node impossible. Let the tree above it still be learned from.
      scores = ones + event.symbol;
      sum = <f32>event.parents;
      node.factor = 0;
    } else node.factor = 1 / sum;
    const factor = f32x4.splat(1 / sum);
    for (let o: usize = 0; o < bytes; o += 16) {
      const scaled = f32x4.mul(factor, v128.load(scores + o));
      v128.store(node.inside + o, flush(scaled, f32x4.splat(1e-10)));
    }
    product *= <f64>sum;
    if (product < 1e-200 || product > 1e200) {
      likelihood += Math.log(product);
      product = 1;
    }
    if (event.symbol == root) store<f32>(node.inside + bytes, 1);
  }
  for (let at = to; at > from;) {
    at -= offsetof<Node>();
    const node = changetype<Node>(at);
    const event = node.event;
    if (event.quads == 0) continue;
    const bytes = padded(event.parents);
    keepLikely(node.inside + bytes, node.inside, node.factor, NEGLIGIBLE, scratch, bytes);
    applyOutside(event, scratch, row);
    const leftOutside = node.leftBytes ? node.left + node.leftBytes : scratch;
    spreadOutside(event, row, node.left, node.right, leftOutside, node.right + node.rightBytes);
  }
  return likelihood + Math.log(product);
}

/** to += factor * a * b */
function addProduct(to: usize, a: usize, b: usize, factor: f32, bytes: usize): void {
  const f = f32x4.splat(factor);
  for (let o: usize = 0; o < bytes; o += 16) {
    const product = f32x4.mul(f32x4.mul(f, v128.load(a + o)), v128.load(b + o));
    v128.store(to + o, f32x4.add(v128.load(to + o), product));
  }
}

/** Sums each parent's counts in the rules of some runs. */
export function totalRuns(from: usize, to: usize): void {
  for (let at = from; at < to; at += offsetof<Run>()) {
    const event = changetype<Run>(at).event;
    if (event.quads == 0) continue;
    for (let p: usize = 0; p < <usize>event.parents; p++) {
      store<f32>(event.rowTotals + (p << 2), total(event.counts + p * event.bytes, event.bytes));
    }
  }
}

function countRule(node: Node, gain: f32, outside: usize): void {
  const event = node.event;
  const row = outside + VECTOR_BYTES;
  const bytes = padded(event.parents);
  const width = event.bytes;
  keepLikely(node.inside + bytes, node.inside, node.factor * gain, NEGLIGIBLE, outside, bytes);
  multiplyChildren(event, node.left, node.right, row);
  for (let first: usize = 0; first < bytes; first += 16) {
    let likely = i32x4.bitmask(f32x4.gt(v128.load(outside + first), f32x4.splat(0)));
    for (; likely != 0; likely &= likely - 1) {
      const parent = (first >> 2) + <usize>ctz(likely);
      const o = parent * width;
      addProduct(
        event.counts + o,
        row,
        event.weights + o,
        load<f32>(outside + (parent << 2)),
        width,
      );
    }
  }
}

/** How much of a list of nodes is fetched into the cache at a time, in bytes. */
const FETCHED: usize = 64;

/**
 * A run's nodes lie all over memory, and WebAssembly cannot prefetch. Reading several in one short
 * loop lets the waits overlap. The sum is stored only so that the reads are not optimised away.
 */
function fetchNodes(from: usize, to: usize, scratch: usize): void {
  let sum = 0;
  for (let n = from; n < to; n += 4) {
    const node = load<Node>(n);
    sum += load<i32>(node.inside) + load<i32>(node.inside + padded(node.event.parents));
    sum += load<i32>(node.left) + load<i32>(node.right);
  }
  store<i32>(scratch, sum);
}

/**
 * Adds expected counts. With a `memory` of 0 they are simply added. Otherwise they replace a share
 * of the old ones, as in stepwise EM (Liang and Klein 2009), so that an event remembers about
 * `memory` occurrences at most and its counts still sum to its frequency. The runs' lists of nodes
 * must lie end to end.
 */
export function countRuns(from: usize, to: usize, memory: f32, scratch: usize): void {
  if (from == to) return;
  const end = changetype<Run>(to - offsetof<Run>()).to;
  let fetched: usize = 0;
  for (let at = from; at < to; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    const event = run.event;
    const bytes = padded(event.parents);
    let gain: f32 = 1;
    if (memory > 0) {
      const seen = <f32>((run.to - run.from) >> 2);
      const step = max<f32>(min<f32>(1, (2 * seen) / <f32>run.frequency), seen / (seen + memory));
      const size = event.quads == 0 ? bytes : event.bytes * <usize>event.parents;
      const keep = f32x4.splat(1 - step);
      for (let c = event.counts; c < event.counts + size; c += 16) {
        v128.store(c, flush(f32x4.mul(keep, v128.load(c)), f32x4.splat(1e-12)));
      }
      gain = (step * <f32>run.frequency) / seen;
    }
    for (let n = run.from; n < run.to; n += 4) {
      if (n >= fetched) fetchNodes(n, (fetched = min(n + FETCHED, end)), scratch);
      const node = load<Node>(n);
      if (event.quads != 0) countRule(node, gain, scratch);
      else addProduct(event.counts, node.inside, node.inside + bytes, gain, bytes);
    }
    totalRuns(at, at + offsetof<Run>());
  }
}

/** Adds the rules' row totals into `totals`, a vector over all symbols. */
export function totalSymbols(from: usize, to: usize, totals: usize): void {
  for (let at = from; at < to; at += offsetof<Event>()) {
    const event = changetype<Event>(at);
    addScaled(totals + event.symbol, event.rowTotals, 1, padded(event.parents));
  }
}

/**
 * Turns the counts of some runs' rules into probabilities, each moved toward the mean of its
 * parent's siblings by `smoothing`, and further as if `prior` occurrences had followed that mean.
 * A word's weights come from its mixture, so the lexicon's classes must be up to date.
 */
export function normalizeRuns(
  from: usize,
  to: usize,
  totals: usize,
  smoothing: f32,
  prior: f32,
  mean: usize,
): void {
  const least = f32x4.splat(1e-12);
  for (let at = from; at < to; at += offsetof<Run>()) {
    const event = changetype<Run>(at).event;
    if (event.quads == 0) {
      mix(changetype<Mixture>(event.mixture));
      continue;
    }
    const bytes = event.bytes;
    const parents = <usize>event.parents;
    const sums = totals + event.symbol;
    clear(mean, bytes);
    for (let p: usize = 0; p < parents; p++) {
      const sum = load<f32>(sums + (p << 2)) + <f32>1e-9;
      addScaled(mean, event.counts + p * bytes, 1 / (sum * <f32>parents), bytes);
    }
    for (let p: usize = 0; p < parents; p++) {
      const sum = load<f32>(sums + (p << 2)) + <f32>1e-9;
      const kept = ((<f32>1 - smoothing) * sum) / (sum + prior);
      const own = f32x4.splat(kept / sum);
      const shared = f32x4.splat(1 - kept);
      const counts = event.counts + p * bytes;
      const weights = event.weights + p * bytes;
      for (let o: usize = 0; o < bytes; o += 16) {
        const a = f32x4.mul(own, v128.load(counts + o));
        const b = f32x4.mul(shared, v128.load(mean + o));
        v128.store(weights + o, flush(f32x4.add(a, b), least));
      }
    }
  }
}

/**
 * Adds to `losses`, at the first substate of each sibling pair, the log likelihood that merging
 * the pair would lose at these nodes. `totals` gives the substates' frequencies.
 */
export function addMergeLosses(from: usize, to: usize, totals: usize, losses: usize): void {
  for (let at = from; at < to; at += offsetof<Node>()) {
    const node = changetype<Node>(at);
    const event = node.event;
    const outside = node.inside + padded(event.parents);
    for (let o: usize = 0; o + 4 < (<usize>event.parents) << 2; o += 8) {
      const in1 = load<f32>(node.inside + o);
      const in2 = load<f32>(node.inside + o, 4);
      const out1 = load<f32>(outside + o);
      const out2 = load<f32>(outside + o, 4);
      const n1 = load<f32>(totals + event.symbol + o) + <f32>1e-9;
      const n2 = load<f32>(totals + event.symbol + o, 4) + <f32>1e-9;
      const change = ((n1 * in1 + n2 * in2) / (n1 + n2)) * (out1 + out2) - in1 * out1 - in2 * out2;
      const loss = abs(change) < 0.01 ? -change : -Mathf.log(max<f32>(1 + change, 1e-6));
      const sum = losses + event.symbol + o;
      store<f32>(sum, load<f32>(sum) + loss);
    }
  }
}
