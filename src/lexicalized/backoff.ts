/**
 * Conditional distributions with Witten-Bell smoothing (Witten and Bell 1991). A context is a list
 * of keys from the most general to the most specific, and each level refines the one before:
 *
 *   P(outcome | context) = (count + t P(outcome | shorter context)) / (total + t)
 *
 * where t is the level's `trust` times the number of distinct outcomes seen in the context.
 */
import { EspalierError } from '../base/errors.js';

/** The contexts of one length, as a level of a trie. Keys and outcomes are sorted in each range. */
export interface BackoffLevel {
  /** By context of the level before: where the keys that extend it start. */
  starts: Int32Array;
  /** By context: the key that extends the shorter one to it. */
  keys: Int32Array;
  /** By context: where its outcomes start; and at last their number. */
  outcomeStarts: Int32Array;
  /** By context: the sum of its outcomes' counts. */
  totals: Int32Array;
  /** The contexts' outcomes, end to end. */
  outcomes: Int32Array;
  /** For each of `outcomes`, how often it was seen. */
  counts: Int32Array;
  /** The weight of the shorter context, for each distinct outcome. */
  trust: number;
}

export type Backoff = BackoffLevel[];

/** A context's number at each level, as far as it was seen. */
export type ContextPath = number[];

/** Keys and outcomes are below this, so that one of them with a context's number fits a double. */
export const KEY_LIMIT = 2 ** 30;
const MOST_CONTEXTS = 2 ** 53 / KEY_LIMIT;

/** The place of a value in a sorted range, or -1. No step branches, since none can be predicted. */
function search(values: Int32Array, low: number, end: number, value: number): number {
  if (low >= end) return -1;
  for (let size = end - low; size > 1;) {
    const half = size >> 1;
    low += ~((value - values[low + half]) >> 31) & half;
    size -= half;
  }
  return values[low] === value ? low : -1;
}

/** The context that a key makes of one from the level before. -1 is a context that was never seen. */
export function extend({ starts, keys }: BackoffLevel, shorter: number, key: number): number {
  return shorter < 0 ? -1 : search(keys, starts[shorter], starts[shorter + 1], key);
}

export function pathOf(backoff: Backoff, keys: readonly number[]): ContextPath {
  const path: ContextPath = [];
  for (let level = 0, context = 0; level < keys.length; level++) {
    context = extend(backoff[level], context, keys[level]);
    if (context < 0) break;
    path.push(context);
  }
  return path;
}

/** `base` is the outcome's probability when nothing is known of the context. */
export function probability(
  backoff: Backoff,
  path: ContextPath,
  outcome: number,
  base: number,
): number {
  for (let level = 0; level < path.length; level++) {
    base = refine(backoff[level], path[level], outcome, base);
  }
  return base;
}

/** One step of the formula. */
export function refine(
  level: BackoffLevel,
  context: number,
  outcome: number,
  shorter: number,
): number {
  if (context < 0) return shorter;
  const start = level.outcomeStarts[context];
  const end = level.outcomeStarts[context + 1];
  const found = search(level.outcomes, start, end, outcome);
  const unseen = level.trust * (end - start);
  const count = found < 0 ? 0 : level.counts[found];
  return (count + unseen * shorter) / (level.totals[context] + unseen);
}

/** A random outcome, or -1 if it is to be drawn from the base distribution. */
export function sample(backoff: Backoff, path: ContextPath, random: () => number): number {
  for (let level = path.length - 1; level >= 0; level--) {
    const { outcomeStarts, totals, outcomes, counts, trust } = backoff[level];
    const context = path[level];
    let at = outcomeStarts[context];
    let mass = random() * (totals[context] + trust * (outcomeStarts[context + 1] - at));
    if (mass >= totals[context]) continue;
    while ((mass -= counts[at]) >= 0) at++;
    return outcomes[at];
  }
  return -1;
}

/** Collects events, and then counts them. */
export class Events {
  /** A column for each level's keys, and one for the outcomes. */
  private readonly keys: number[][];
  private readonly outcomes: number[] = [];

  constructor(private readonly trusts: readonly number[]) {
    this.keys = trusts.map(() => []);
  }

  add(context: readonly number[], outcome: number): void {
    context.forEach((key, level) => this.keys[level].push(key));
    this.outcomes.push(outcome);
  }

  count(): Backoff {
    let contexts = new Int32Array(this.outcomes.length);
    let size = 1;
    return this.trusts.map((trust, level) => {
      const extended = countPairs(contexts, size, this.keys[level]);
      const { starts, values: keys } = extended;
      contexts = contexts.map((shorter, event) =>
        search(keys, starts[shorter], starts[shorter + 1], this.keys[level][event]),
      );
      size = keys.length;
      const seen = countPairs(contexts, size, this.outcomes);
      const { starts: outcomeStarts, values: outcomes, counts } = seen;
      return { starts, keys, outcomeStarts, totals: extended.counts, outcomes, counts, trust };
    });
  }
}

/** The distinct values of each of `size` contexts, sorted, with their counts. */
function countPairs(contexts: Int32Array, size: number, values: readonly number[]) {
  if (size > MOST_CONTEXTS) {
    throw new EspalierError('too-large', `the trees hold over ${MOST_CONTEXTS} distinct contexts`);
  }
  const pairs = new Float64Array(values.length);
  for (let i = 0; i < pairs.length; i++) pairs[i] = contexts[i] * KEY_LIMIT + values[i];
  pairs.sort();
  const starts = new Int32Array(size + 1);
  const distinct = new Int32Array(pairs.length);
  const counts = new Int32Array(pairs.length);
  let last = -1;
  for (let i = 0; i < pairs.length; i++) {
    if (i === 0 || pairs[i] !== pairs[i - 1]) {
      const context = Math.floor(pairs[i] / KEY_LIMIT);
      distinct[++last] = pairs[i] - context * KEY_LIMIT;
      starts[context + 1]++;
    }
    counts[last]++;
  }
  for (let context = 0; context < size; context++) starts[context + 1] += starts[context];
  return { starts, values: distinct.slice(0, last + 1), counts: counts.slice(0, last + 1) };
}
