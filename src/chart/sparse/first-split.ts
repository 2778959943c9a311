/** The tables of kernels/chart/first-split.ts, for a grammar with at most two substates a symbol. */
import { childGroups } from '../../grammar/backbone.js';
import { entryReader, type Blocks } from '../../grammar/blocks.js';
import type { Address } from '../../wasm/kernels.js';
import type { Chart } from './chart.js';

const RULE_BYTES = 48;
const CHILD_BYTES = 32;
const LISTS_BYTES = 20;
/** The fields of the record that change with the sentence. */
const LISTS = 9;

export class FirstSplit {
  private readonly at: Address;
  /** The most binary rules that one symbol has. */
  private readonly mostRules: number;

  constructor(
    private readonly chart: Chart,
    blocks: Blocks,
  ) {
    const { heap, backbone } = chart;
    const { labels, parents, lefts, rights, binaries } = backbone;
    const symbols = labels.length;
    const slotRules = childGroups(backbone).filter((rule) => rule <= binaries);
    const pairs = slotRules.length - 1;
    const [sums, marks, parentSums, touched] = [
      16 * (pairs + symbols),
      pairs + symbols,
      32 * symbols,
      4 * (pairs + symbols + 1),
    ].map((bytes) => heap.zeros(bytes));
    // Spare slots differ by their right child, so that a run of them does not wait on one address.
    const slots = Uint32Array.from(
      { length: symbols * symbols },
      (_, at) => pairs + (at % symbols),
    );
    const sides = new Uint8Array(symbols);
    const slotParents = new Uint32Array(2 * (pairs + symbols));
    const counts = new Uint32Array(symbols);
    const rules = new Float32Array((binaries * RULE_BYTES) / 4);
    const addresses = new Uint32Array(rules.buffer);
    const read = entryReader(backbone, blocks);
    for (let rule = 0, slot = 0; rule < binaries; rule++) {
      if (rule === slotRules[slot + 1]) slot++;
      slots[lefts[rule] * symbols + rights[rule]] = slot;
      slotParents[slot * 2 + ((parents[rule] >> 5) & 1)] |= 1 << (parents[rule] & 31);
      sides[lefts[rule]] |= 1;
      sides[rights[rule]] |= 2;
      counts[parents[rule]]++;
      const at = (rule * RULE_BYTES) / 4;
      read(
        rule,
        (parent, left, right, weight) => (rules[at + parent * 4 + left * 2 + right] = weight),
      );
      addresses.set(
        [sums + slot * 16, parentSums + parents[rule] * 32, chart.open + parents[rule] * 4],
        at + 8,
      );
    }
    this.mostRules = Math.max(...counts);
    const firstRules = Int32Array.from(
      { length: pairs + symbols + 1 },
      (_, slot) => slotRules[slot] ?? binaries,
    );
    const tables = [slots, firstRules, slotParents, rules, sides].map((table) => heap.copy(table));
    this.at = heap.record([...tables, sums, marks, parentSums, touched, 0, 0]);
  }

  /** Takes room for the chart's sentence, and returns the record. */
  begin(): Address {
    const { heap, words, items } = this.chart;
    const cells = words * (words + 1);
    const lists = heap.zeros(cells * LISTS_BYTES);
    const free = heap.reserve((items + 1) * (2 * CHILD_BYTES + 4 * this.mostRules) + cells * 16);
    heap.u32.set([lists, free], this.at / 4 + LISTS);
    return this.at;
  }
}
