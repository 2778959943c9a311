/** Lays a grammar's rules out in the kernels' memory, for passes over the sparse chart. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { CODEBOOK, type StoredRules } from '../../grammar/codes.js';
import type { Heap } from '../../wasm/heap.js';
import { PassRecord, RuleTablesRecord, StoredBlockRecord } from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

/** Coded rules get room for their weights, which the kernels expand on first use. */
export function storeRules(heap: Heap, backbone: Backbone, rules: StoredRules): PassRecord {
  const count = backbone.parents.length;
  const coded = 'values' in rules ? null : rules;
  const [codeStarts, codes, norms, present] = [
    coded?.codeStarts,
    coded?.codes,
    coded?.norms,
    coded?.present,
  ].map((table) => (table ? heap.copy(table) : 0));
  const substates = heap.copy(rules.substates);
  const tables = storeRecord(heap, RuleTablesRecord, {
    rules: count,
    parents: heap.copy(backbone.parents),
    substates,
    offsets: heap.copy(offsetsOf(rules.substates)),
    quadStarts: heap.copy(rules.quadStarts),
    quads: heap.copy(rules.quads),
    codeStarts,
    codes,
    norms,
  });
  const blocks = heap.reserve(count * StoredBlockRecord.BYTES);
  const weights = 'values' in rules ? heap.copy(rules.values) : heap.reserve(0);
  const total = heap.kernels.storeBlocks(blocks, tables.at, weights) >>> 0;
  if (coded) heap.reserve(total * 4);
  return storeRecord(heap, PassRecord, {
    substates,
    blocks,
    codebook: heap.copy(CODEBOOK),
    present,
  });
}
