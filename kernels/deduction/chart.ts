/** The charts of an agenda parser: one for each kind of item, such as a level's inside items. */
import { Agenda, NONE, find, hold, requeue } from '../agenda/agenda';

@unmanaged
export class Chart {
  /** Where its items are queued. */
  agenda: Agenda;
  /** The length of the sentence. */
  words: i32 = 0;
  /** An item's key is this plus its place, which is cell * states + state. */
  firstKey: u32 = 0;
  /** f64 [place]: the best weight so far. Its sign is set once it is final, so nothing beats it. */
  weights: usize = 0;
  /** u32 [cell]: how many of its items are final. */
  counts: usize = 0;
  /** An item whose weight and estimate come to more than this is not queued. */
  bound: f64 = 0;
  /** What is then added to every priority. */
  delay: f64 = 0;

  /** How many its grammar has. */
  states: u32;
  /** States below this are tags, which cover one word. */
  tagStates: i32;
  /** TRACED, GATED and SWEPT, as bits. */
  flags: u32 = 0;
  /** An item waits until the item of its projection is final there. 0 if there is no such chart. */
  estimates: Chart;
  /** u16 [state]: its state in `estimates`. */
  projection: usize = 0;
  /** The first Waiter, or 0. */
  waiters: usize = 0;
  /** The first Rule that its items trigger, or 0. */
  rules: usize = 0;
}

/** Items get back-pointers. */
export const TRACED: u32 = 1;
/** The estimate only lets an item in, and is no part of its priority. */
export const GATED: u32 = 2;
/** Filled in the order of spans, without the agenda. */
export const SWEPT: u32 = 4;

/** A chart that takes its estimates from this one. */
@unmanaged
export class Waiter {
  /** The next Waiter on the same chart, or 0. */
  next: Waiter;
  /** The chart that waits. */
  chart: Chart;
  /** u32 [state here]: the address of a list of i32, its refinements there, which ends with -1. */
  refinements: usize;
}

/** The span between two positions, in either order. */
@inline
export function cellOf(a: i32, b: i32): u32 {
  const end = max(a, b);
  return ((end * (end - 1)) >> 1) + min(a, b);
}

@inline
export function weightAt(chart: Chart, cell: u32, state: u32): usize {
  return chart.weights + ((<usize>(cell * chart.states + state)) << 3);
}

@inline
export function keyOf(chart: Chart, cell: u32, state: u32): u32 {
  return chart.firstKey + cell * chart.states + state;
}

@inline
export function isFinal(weight: f64): bool {
  return reinterpret<i64>(weight) < 0;
}

/** What an item adds to its weight to get its priority; infinite while it must wait. */
@inline
export function estimateOf(chart: Chart, cell: u32, state: u32): f64 {
  if (changetype<usize>(chart.estimates) == 0) return 0;
  const projected = load<u16>(chart.projection + (state << 1));
  const estimate = load<f64>(weightAt(chart.estimates, cell, projected));
  if (!isFinal(estimate)) return Infinity;
  return chart.flags & GATED ? 0 : -estimate;
}

@inline
function queue(chart: Chart, item: u32, priority: f64): void {
  if (item != NONE && priority <= chart.bound) requeue(chart.agenda, item, priority + chart.delay);
}

/** A better derivation of an item. `first` and `second` are its antecedents' keys, or NONE. */
export function conclude(
  chart: Chart,
  cell: u32,
  state: u32,
  weight: f64,
  first: u32,
  second: u32,
): void {
  store<f64>(weightAt(chart, cell, state), weight);
  if (chart.flags & SWEPT) return;
  const estimate = estimateOf(chart, cell, state);
  if (weight + estimate > chart.bound && !(chart.flags & TRACED)) return;
  const item = hold(chart.agenda, keyOf(chart, cell, state), weight, first, second, 0);
  queue(chart, item, weight + estimate);
}

/** Queues the items that waited for this one. */
function release(waiter: Waiter, cell: u32, state: u32): void {
  const chart = waiter.chart;
  if (chart.flags & SWEPT) return;
  for (let at = load<u32>(waiter.refinements + (state << 2)); load<i32>(at) >= 0; at += 4) {
    const refined = load<u32>(at);
    const weight = load<f64>(weightAt(chart, cell, refined));
    if (weight == Infinity) continue;
    const key = keyOf(chart, cell, refined);
    hold(chart.agenda, key, weight, NONE, NONE, 0);
    queue(chart, find(chart.agenda, key), weight + estimateOf(chart, cell, refined));
  }
}

/** Makes an item final, and returns its weight. */
export function finalize(chart: Chart, cell: u32, state: u32): f64 {
  const weight = load<f64>(weightAt(chart, cell, state));
  store<f64>(weightAt(chart, cell, state), -weight);
  const count = chart.counts + (cell << 2);
  store<u32>(count, load<u32>(count) + 1);
  for (let at = chart.waiters; at != 0; at = load<u32>(at)) {
    release(changetype<Waiter>(at), cell, state);
  }
  return weight;
}
