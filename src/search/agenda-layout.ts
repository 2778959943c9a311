/** Shares a budget of memory among an agenda's items, index and queue: kernels/agenda/layout.ts. */
import type { Address, Heap } from '../wasm/heap.js';
import { DEFAULT_MEGABYTES, type Budget, type Stop } from './budget.js';
import { AgendaRecord, ItemRecord } from '../wasm/generated/agenda.js';

export interface AgendaCapacity extends Budget {
  /** Keys below this index an array, at 4 bytes a key, if that takes under half of the memory. */
  denseKeys?: number;
  /** How many 32-bit fields of your own each item has. */
  fields?: number;
}

/** The record ends with scratch room for a tuple of up to 256 words. */
export const TUPLE_AT = Math.ceil(AgendaRecord.BYTES / 64) * 64;
const RECORD_BYTES = TUPLE_AT + 1024;
/** For each item, 1.5 slots of 8 bytes, and 1.25 entries of 16 bytes: some entries are stale. */
const TABLE_BYTES = 12;
const QUEUE_BYTES = 20;
/** What an item with no fields of its own takes of the memory budget. */
export const BYTES_PER_ITEM = ItemRecord.BYTES + TABLE_BYTES + QUEUE_BYTES;
const SPARE_BYTES = 1024;
/** WebAssembly's 4 GiB, less the heap's own margin. */
const ADDRESSES = 2 ** 32 - 2 ** 20;

/** The record's address, and which limit a full chart has met. */
export function layOut(heap: Heap, options: AgendaCapacity): { address: Address; limit: Stop } {
  const { maxItems = Infinity, maxMegabytes = DEFAULT_MEGABYTES, fields = 0 } = options;
  const bytes = Math.min(maxMegabytes * 2 ** 20, ADDRESSES - heap.top);
  const denseKeys = options.denseKeys && options.denseKeys * 4 <= bytes / 2 ? options.denseKeys : 0;
  const itemBytes = ItemRecord.BYTES + Math.ceil(fields / 2) * 8;
  const fitting = (bytes - denseKeys * 4) / (BYTES_PER_ITEM + itemBytes - ItemRecord.BYTES);
  const capacity = Math.max(0, Math.floor(Math.min(maxItems, fitting)));
  const mostSlots = Math.ceil((capacity * TABLE_BYTES + SPARE_BYTES) / 8);
  const queueBytes = capacity * QUEUE_BYTES + SPARE_BYTES;

  // One reservation, since each that grows the memory costs a garbage collection.
  const sizes = [
    RECORD_BYTES,
    (capacity + 1) * itemBytes,
    denseKeys * 4,
    mostSlots * 8,
    queueBytes,
  ];
  const lines = sizes.map((size) => Math.ceil(size / 64) * 64);
  const total = lines.reduce((sum, size) => sum + size);
  let next = heap.reserve(total, 64);
  const [address, items, dense, table, queue] = lines.map((size) => (next += size) - size);

  heap.u8.fill(0, address, items + itemBytes);
  new ItemRecord(heap, items).weight = Infinity;
  new AgendaRecord(heap, address).write({
    items,
    itemBytes,
    capacity,
    dense,
    denseKeys,
    table,
    mostSlots,
    queue,
    queueBytes,
  });
  return { address, limit: maxItems <= fitting ? 'items' : 'memory' };
}
