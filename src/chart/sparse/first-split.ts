/** The tables of kernels/chart/first-split.ts, for a grammar with at most two substates a symbol. */
import { childGroups } from '../../grammar/backbone.js';
import { entryReader, type Blocks } from '../../grammar/blocks.js';
import type { Address } from '../../wasm/heap.js';
import type { Chart } from './chart.js';
import {
  ChildRecord,
  FirstSplitRecord,
  CellListsRecord,
  SlotRuleRecord,
} from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

export class FirstSplit {
  private readonly record: FirstSplitRecord;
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
    const rules = heap.zeros(binaries * SlotRuleRecord.BYTES);
    const record = new SlotRuleRecord(heap);
    const read = entryReader(backbone, blocks);
    for (let rule = 0, slot = 0; rule < binaries; rule++) {
      if (rule === slotRules[slot + 1]) slot++;
      slots[lefts[rule] * symbols + rights[rule]] = slot;
      slotParents[slot * 2 + ((parents[rule] >> 5) & 1)] |= 1 << (parents[rule] & 31);
      sides[lefts[rule]] |= 1;
      sides[rights[rule]] |= 2;
      counts[parents[rule]]++;
      record.moveTo(rules + rule * SlotRuleRecord.BYTES).write({
        sum: sums + slot * 16,
        parent: parentSums + parents[rule] * 32,
        open: chart.open + parents[rule] * 4,
      });
      read(rule, (parent, left, right, weight) => {
        heap.f32[(parent === 0 ? record.firstAt : record.secondAt) / 4 + left * 2 + right] = weight;
      });
    }
    this.mostRules = Math.max(...counts);
    const firstRules = Int32Array.from(
      { length: pairs + symbols + 1 },
      (_, slot) => slotRules[slot] ?? binaries,
    );
    this.record = storeRecord(heap, FirstSplitRecord, {
      slots: heap.copy(slots),
      slotRules: heap.copy(firstRules),
      slotParents: heap.copy(slotParents),
      rules,
      sides: heap.copy(sides),
      sums,
      marks,
      parents: parentSums,
      touched,
    });
  }

  /** Takes room for the chart's sentence, and returns the record. */
  begin(): Address {
    const { heap, words, items } = this.chart;
    const cells = words * (words + 1);
    const itemBytes = 2 * ChildRecord.BYTES + 4 * this.mostRules;
    this.record.lists = heap.zeros(cells * CellListsRecord.BYTES);
    this.record.free = heap.reserve((items + 1) * itemBytes + cells * 16);
    return this.record.at;
  }
}
