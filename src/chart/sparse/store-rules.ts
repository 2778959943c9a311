/** Lays a grammar's rules out in the kernels' memory, as the Pass record of kernels/chart/chart.ts. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { blockStarts } from '../../grammar/blocks.js';
import { CODEBOOK, type StoredRules } from '../../grammar/codes.js';
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';

const BLOCK_FIELDS = 7;

/** Coded rules get room for their weights, which the kernels expand on first use. */
export function storeRules(heap: Heap, backbone: Backbone, rules: StoredRules): Address {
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
  const blocks = new Uint32Array(count * BLOCK_FIELDS);
  for (let rule = 0, at = 0; rule < count; rule++) {
    const parent = backbone.parents[rule];
    blocks[at++] = substates[parent];
    blocks[at++] = (quadStarts[rule + 1] - quadStarts[rule]) * 16;
    blocks[at++] = quads + quadStarts[rule] * 2;
    blocks[at++] = weights + starts[rule] * 4;
    blocks[at++] = coded ? codes + coded.codeStarts[rule] : 0;
    blocks[at++] = starts[rule];
    blocks[at++] = norms + offsets[parent] * 4;
  }
  const tables = [substates, blocks, CODEBOOK].map((table) => heap.copy(table));
  return heap.record([...tables, present, 0, 0, 0]);
}
