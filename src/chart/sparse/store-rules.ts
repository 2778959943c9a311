/** Lays a grammar's rules out in the kernels' memory, for passes over the sparse chart. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { blockStarts } from '../../grammar/blocks.js';
import { CODEBOOK, type StoredRules } from '../../grammar/codes.js';
import type { Heap } from '../../wasm/heap.js';
import { PassRecord, StoredBlockRecord } from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

/** Coded rules get room for their weights, which the kernels expand on first use. */
export function storeRules(heap: Heap, backbone: Backbone, rules: StoredRules): PassRecord {
  const { substates, quadStarts } = rules;
  const count = backbone.parents.length;
  const starts = blockStarts(backbone, rules);
  const offsets = offsetsOf(substates);
  const coded = 'values' in rules ? null : rules;
  const quads = heap.copy(rules.quads);
  const weights = 'values' in rules ? heap.copy(rules.values) : heap.reserve(starts[count] * 4);
  const [codes, norms, present] = [coded?.codes, coded?.norms, coded?.present].map((table) =>
    table ? heap.copy(table) : 0,
  );
  const blocks = heap.reserve(count * StoredBlockRecord.BYTES);
  const block = new StoredBlockRecord(heap);
  for (let rule = 0; rule < count; rule++) {
    const parent = backbone.parents[rule];
    block.moveTo(blocks + rule * StoredBlockRecord.BYTES).write({
      parents: substates[parent],
      bytes: (quadStarts[rule + 1] - quadStarts[rule]) * 16,
      quads: quads + quadStarts[rule] * 2,
      weights: weights + starts[rule] * 4,
      codes: coded ? codes + coded.codeStarts[rule] : 0,
      firstBit: starts[rule],
      norms: norms + offsets[parent] * 4,
    });
  }
  return storeRecord(heap, PassRecord, {
    substates: heap.copy(substates),
    blocks,
    codebook: heap.copy(CODEBOOK),
    present,
  });
}
