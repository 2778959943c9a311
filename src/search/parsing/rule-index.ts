/** Sorts a grammar's rules by trigger and then partner, as kernels/deduction/index.ts reads them. */
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import type { StateGrammar } from './state-grammar.js';

/** For each rule, its states in the three roles, and its cost. */
export interface Columns {
  trigger: Uint16Array;
  partner: Uint16Array;
  conclusion: Uint16Array;
  cost: Float32Array;
}

/** The 32-bit words of a group, and of a run of conclusions. */
const [GROUP, RUN] = [3, 5];
/** What a rule adds to a group's two 16-bit counts. */
const [TAG_RULE, PHRASE_RULE] = [0x1, 0x10001];

/** A stable counting sort. */
function sortBy(order: Uint32Array, column: Uint16Array, states: number): Uint32Array {
  const starts = new Uint32Array(states + 1);
  for (let i = 0; i < column.length; i++) starts[column[i] + 1]++;
  for (let state = 0; state < states; state++) starts[state + 1] += starts[state];
  const sorted = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[starts[column[order[i]]]++] = order[i];
  return sorted;
}

/** The rules' numbers by trigger, partner and conclusion, each descending. */
function sortRules({ trigger, partner, conclusion }: Columns, states: number): Uint32Array {
  const numbers: Uint32Array = new Uint32Array(trigger.length).map((_, i) => i);
  return [conclusion, partner, trigger]
    .reduce((order, column) => sortBy(order, column, states), numbers)
    .reverse();
}

/**
 * Returns the address of the table of groups. Of rules with the same states, the cheapest stays.
 * The grammar is that of the conclusions.
 */
export function indexRules(
  heap: Heap,
  columns: Columns,
  { states, tagStates }: StateGrammar,
): Address {
  const { trigger, partner, conclusion, cost } = columns;
  const order = sortRules(columns, states);
  const pairs = new Uint32Array(order.length);
  let groups = 0;
  for (let i = 0; i < order.length; i++) {
    pairs[i] = trigger[order[i]] * states + partner[order[i]];
    if (pairs[i] !== pairs[i - 1]) groups++;
  }

  const table = heap.reserve(states * 4);
  let group = heap.reserve((groups * GROUP + states) * 4) / 4;
  // Room for a run for each rule; what is not used is given back.
  let next = heap.reserve((order.length * RUN + groups) * 4) / 4;
  const { i32, f32 } = heap;
  for (let state = states - 1, i = 0; state >= 0; state--) {
    i32[table / 4 + state] = group * 4;
    for (; i < order.length && trigger[order[i]] === state; group += GROUP) {
      i32[group] = partner[order[i]];
      i32[group + 1] = next * 4;
      i32[group + 2] = 0;
      for (let pair = pairs[i], first = states; i < order.length && pairs[i] === pair; i++) {
        const to = conclusion[order[i]];
        if (to < first) {
          i32[next] = first = Math.max(to - 3, to < tagStates ? 0 : tagStates);
          f32[next + 1] = f32[next + 2] = f32[next + 3] = f32[next + 4] = Infinity;
          next += RUN;
        }
        const lane = next - 4 + to - first;
        if (f32[lane] === Infinity) i32[group + 2] += to < tagStates ? TAG_RULE : PHRASE_RULE;
        f32[lane] = Math.min(f32[lane], cost[order[i]]);
      }
      i32[next++] = -1;
    }
    i32[group++] = -1;
  }
  heap.top = next * 4;
  return table;
}
