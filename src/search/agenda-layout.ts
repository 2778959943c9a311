/** Shares a budget of memory among an agenda's items, index and queue: kernels/agenda/layout.ts. */
import type { Heap } from '../wasm/heap.js';
import type { Address } from '../wasm/kernels.js';
import { DEFAULT_MEGABYTES, type Budget, type Stop } from './budget.js';

export interface Room extends Budget {
  /** Keys below this index an array, at 4 bytes a key, if that takes under half of the memory. */
  denseKeys?: number;
  /** How many 32-bit fields of your own each item has. */
  fields?: number;
}

/** Places in the agenda's record, counted in doubles and in 32-bit words. */
export const DOUBLE = { bound: 0, priority: 1, tolerance: 2, pushed: 3, popped: 4, violations: 5 };
export const WORD = { items: 12, itemBytes: 13, count: 14, reopens: 24, full: 25, fuel: 26 };

export const ITEM_BYTES = 32;
/** The record ends with scratch room for a tuple of up to 256 words. */
export const TUPLE_AT = 256;
const RECORD_BYTES = TUPLE_AT + 1024;
/** For each item, 1.5 slots of 8 bytes, and 1.25 entries of 16 bytes: some entries are stale. */
const TABLE_BYTES = 12;
const QUEUE_BYTES = 20;
/** All that an item with no fields of its own takes of the budget. */
export const ITEM_ROOM = ITEM_BYTES + TABLE_BYTES + QUEUE_BYTES;
const SPARE_BYTES = 1024;
/** WebAssembly's 4 GiB, less the heap's own margin. */
const ADDRESSES = 2 ** 32 - 2 ** 20;

/** The record's address, and which limit a full chart has met. */
export function layOut(heap: Heap, room: Room): { address: Address; limit: Stop } {
  const { maxItems = Infinity, maxMegabytes = DEFAULT_MEGABYTES, fields = 0 } = room;
  const bytes = Math.min(maxMegabytes * 2 ** 20, ADDRESSES - heap.top);
  const denseKeys = room.denseKeys && room.denseKeys * 4 <= bytes / 2 ? room.denseKeys : 0;
  const itemBytes = ITEM_BYTES + Math.ceil(fields / 2) * 8;
  const fitting = (bytes - denseKeys * 4) / (ITEM_ROOM + itemBytes - ITEM_BYTES);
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
  heap.f64[items / 8] = Infinity;
  heap.u32.set(
    [items, itemBytes, 0, capacity, dense, denseKeys, table, 0, mostSlots, 0, queue, queueBytes],
    address / 4 + WORD.items,
  );
  return { address, limit: maxItems <= fitting ? 'items' : 'memory' };
}
