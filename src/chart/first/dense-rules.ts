/** An unsplit grammar's rules in the three orders in which the dense pass reads them. */
import { childGroups, offsetsOf, type Backbone } from '../../grammar/backbone.js';
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';

/** Scores are whole logs, in units of the caller's choice, from 0 down to this. */
export const NEVER = -32768;

const GROUP_BYTES = 16;

export function storeNever(heap: Heap, count: number): Address {
  const at = heap.reserve(count * 2);
  heap.i16.fill(NEVER, at / 2, at / 2 + count);
  return at;
}

/**
 * Stores a record of 16-bit fields for each rule in the list that `listOf` names, or in none for
 * -1. Returns a table of where each list starts, and at last where they end.
 */
function storeLists(
  heap: Heap,
  listOf: Int32Array,
  lists: number,
  fieldsOf: (rule: number) => number[],
): Address {
  const fields = fieldsOf(0).length;
  const sizes = new Uint32Array(lists);
  for (const list of listOf) if (list >= 0) sizes[list]++;
  const offsets = offsetsOf(sizes);
  const free = offsets.slice();
  const records = new Uint16Array(offsets[lists] * fields);
  listOf.forEach((list, rule) => list >= 0 && records.set(fieldsOf(rule), free[list]++ * fields));
  const at = heap.copy(records);
  return heap.copy(offsets.map((offset) => at + offset * fields * 2));
}

/** Returns the fields of kernels/dense/layout.ts's record from `symbols` to `listEnd`. */
export function storeDenseRules(heap: Heap, backbone: Backbone, scores: Int32Array): number[] {
  const { labels, tags, parents, lefts, rights, binaries } = backbone;
  const rules = heap.copy(parents.map((parent, rule) => (scores[rule] << 16) | parent));
  const starts = childGroups(backbone);
  const pairs = starts.indexOf(binaries);
  const groups = heap.reserve((starts.length - 1) * GROUP_BYTES);
  const groupOf = new Uint32Array(parents.length);
  starts.slice(1).forEach((end, group) => {
    const [rule, at] = [starts[group], groups + group * GROUP_BYTES];
    heap.u32.set([lefts[rule], rights[rule], rules + rule * 4, rules + end * 4], at / 4);
    groupOf.fill(at, rule, end);
  });
  const byTag = lefts.map((left, rule) => {
    if (left < tags) return left < 0 ? -1 : left * 2;
    return rights[rule] < tags ? rights[rule] * 2 + 1 : -1;
  });
  const tagRules = storeLists(heap, byTag, tags * 2, (rule) => [
    lefts[rule] < tags ? rights[rule] : lefts[rule],
    parents[rule],
    scores[rule],
  ]);
  const byParent = parents.map((parent, rule) => parent * 2 + Number(rule >= binaries));
  const expansions = storeLists(heap, byParent, labels.length * 2, (rule) => [
    ...[groupOf[rule], groupOf[rule] >>> 16],
    ...[scores[rule], scores[rule] >> 16],
  ]);
  const list = heap.reserve((pairs + 1) * GROUP_BYTES);
  return [
    ...[labels.length, tags],
    ...[0, pairs, starts.length - 1].map((group) => groups + group * GROUP_BYTES),
    ...[tagRules, expansions, storeNever(heap, pairs * 8), list, list],
  ];
}
