/** Sorts a grammar's rules by trigger and then partner, as kernels/deduction/index.ts reads them. */
import type { Address, Heap } from '../../wasm/heap.js';
import type { StateGrammar } from './state-grammar.js';
import { GroupRecord, RUN_BYTES, RunRecord } from '../../wasm/generated/deduction.js';

/** A list of rules, by role. */
export interface RuleColumns {
  /** By rule, the state of the antecedent that fires it. */
  trigger: Uint16Array;
  /** By rule, the state of its other antecedent. */
  partner: Uint16Array;
  /** By rule, the state that it concludes. */
  conclusion: Uint16Array;
  /** By rule, in nats. */
  cost: Float32Array;
}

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
function sortRules({ trigger, partner, conclusion }: RuleColumns, states: number): Uint32Array {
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
  columns: RuleColumns,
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
  // A partner of -1 ends each state's groups, and a state of -1 each group's runs.
  const group = new GroupRecord(heap, heap.reserve(groups * GroupRecord.BYTES + states * 4));
  // Room for a run for each rule; what is not used is given back.
  const run = new RunRecord(heap, heap.reserve(order.length * RUN_BYTES + groups * 4));
  const { u32, f32 } = heap;
  for (let state = states - 1, i = 0; state >= 0; state--) {
    u32[table / 4 + state] = group.at;
    for (; i < order.length && trigger[order[i]] === state; group.at += GroupRecord.BYTES) {
      group.write({ partner: partner[order[i]], runs: run.at, rules: 0, phraseRules: 0 });
      let [first, costs] = [states, 0];
      for (const pair = pairs[i]; i < order.length && pairs[i] === pair; i++) {
        const to = conclusion[order[i]];
        if (to < first) {
          run.firstState = first = Math.max(to - 3, to < tagStates ? 0 : tagStates);
          costs = (run.at + RunRecord.BYTES) / 4;
          f32[costs] = f32[costs + 1] = f32[costs + 2] = f32[costs + 3] = Infinity;
          run.at += RUN_BYTES;
        }
        const lane = costs + to - first;
        if (f32[lane] === Infinity) {
          group.rules++;
          if (to >= tagStates) group.phraseRules++;
        }
        f32[lane] = Math.min(f32[lane], cost[order[i]]);
      }
      run.firstState = -1;
      run.at += 4;
    }
    group.partner = -1;
    group.at += 4;
  }
  heap.top = run.at;
  return table;
}
