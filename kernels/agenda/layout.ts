/** How an agenda lies in memory. */

/** Items are numbered from 1 in the order of their making. */
export const NONE: u32 = 0;

/** An item's stamp is one of these two, or else that of its one live entry in the queue. */
export const HELD: u32 = 0;
export const POPPED: u32 = 1;

/** 32 bytes, which the application's own fields follow. Weights are costs: less is better. */
@unmanaged
export class Item {
  weight: f64;
  key: u64;
  /** The antecedents and the rule of the best derivation so far. The engine only stores them. */
  left: u32;
  right: u32;
  rule: u32;
  stamp: u32;
}

@unmanaged
export class Agenda {
  /** A push of greater priority is dropped. It may be lowered during a search. */
  bound: f64 = 0;
  /** Of the item that was popped last. */
  priority: f64 = 0;
  /** A popped item counts as improved only by more than this, which is put down to rounding. */
  tolerance: f64 = 0;
  pushed: f64 = 0;
  popped: f64 = 0;
  violations: f64 = 0;

  items: usize;
  itemBytes: u32;
  count: u32 = 0;
  capacity: u32;
  /** A u32 item number for each key below `denseKeys`. */
  dense: usize;
  denseKeys: u32;
  /** The hash table: 8 bytes a slot. It grows in place, up to `mostSlots`. */
  table: usize;
  slots: u32 = 0;
  mostSlots: u32;
  hashed: u32 = 0;

  queue: usize;
  queueBytes: u32;
  reopens: u32 = 0;
  /** Set when an item found no room. Nothing pops after that. */
  full: u32 = 0;
  /** Pops left until the host looks at the clock. */
  fuel: i32 = 0;
  stamps: u32 = 0;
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
