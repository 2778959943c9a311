/** How an agenda lies in memory. */

/** Items are numbered from 1 in the order of their making. */
export const NONE: u32 = 0;

/** An item's stamp is one of these two, or else that of its one live entry in the queue. */
export const HELD: u32 = 0;
export const POPPED: u32 = 1;

/** 32 bytes, which the application's own fields follow. */
@unmanaged
export class Item {
  /** The cost of its best derivation so far: less is better. */
  weight: f64;
  /** What the application knows it by. */
  key: u64;
  /** The first antecedent of that derivation. The engine only stores it. */
  left: u32;
  /** The second antecedent. The engine only stores it. */
  right: u32;
  /** The rule of that derivation. The engine only stores it. */
  rule: u32;
  /** HELD, POPPED, or the stamp of its live entry in the queue. */
  stamp: u32;
}

@unmanaged
export class Agenda {
  /** A push of greater priority is dropped. It may be lowered during a search. */
  bound: f64 = 0;
  /** The priority of the item that was popped last. */
  priority: f64 = 0;
  /** An improvement of a popped item by no more than this is rounding, and is ignored. */
  tolerance: f64 = 0;
  /** How many entries have been queued. */
  pushed: f64 = 0;
  /** How many items have been popped. */
  popped: f64 = 0;
  /** How often a popped item was improved. */
  violations: f64 = 0;

  /** Item [capacity + 1]. Item 0 stands for NONE. */
  items: usize;
  /** The size of an Item with the application's fields. */
  itemBytes: u32;
  /** How many items there are. */
  count: u32 = 0;
  /** How many items fit. */
  capacity: u32;
  /** u32 [key]: the item of each key below `denseKeys`. */
  dense: usize;
  /** Keys from this one up are hashed. */
  denseKeys: u32;
  /** The hash table, at 8 bytes a slot. It grows in place. */
  table: usize;
  /** How many slots the table has now. */
  slots: u32 = 0;
  /** How many it may grow to. */
  mostSlots: u32;
  /** How many of them are taken. */
  hashed: u32 = 0;

  /** The heap of queue.ts. */
  queue: usize;
  /** The size that is reserved for the queue. */
  queueBytes: u32;
  /** 1 if a popped item that improves is queued again. */
  reopens: u32 = 0;
  /** Set when an item found no room. Nothing pops after that. */
  full: u32 = 0;
  /** Pops left until the host looks at the clock. */
  popsUntilCheck: i32 = 0;
  /** The last stamp that was given out. */
  stamps: u32 = 0;
  /** How many entries the queue has, stale ones included. */
  entries: u32 = 0;
}

@inline
export function itemAt(agenda: Agenda, item: u32): Item {
  return changetype<Item>(agenda.items + <usize>item * agenda.itemBytes);
}

/** The address of the application's own fields of an item, which start as zeros. */
@inline
export function fieldsOf(agenda: Agenda, item: u32): usize {
  return changetype<usize>(itemAt(agenda, item)) + offsetof<Item>();
}
