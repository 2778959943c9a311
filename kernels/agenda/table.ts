/**
 * From keys to items. Small keys index an array; the rest are hashed, with linear probing.
 * A slot holds an item's number and 32 bits of its hash, so that a miss reads no item.
 */
import { Agenda, HELD, Item, NONE, fieldsOf, itemAt } from './layout';

const FIRST_SLOTS: u32 = 1024;

export function clearTable(agenda: Agenda): void {
  agenda.count = 0;
  agenda.hashed = 0;
  rehash(agenda, FIRST_SLOTS);
}

@inline
function hashOf(key: u64): u32 {
  const mixed = key * 0x9e3779b97f4a7c15;
  return <u32>(((mixed ^ (mixed >> 32)) * 0xd6e8feb86659fd93) >> 32);
}

/** The slot that holds the key, or else the empty one where it belongs. */
@inline
function slotOf(agenda: Agenda, key: u64, hash: u32): usize {
  const end = agenda.table + ((<usize>agenda.slots) << 3);
  let slot = agenda.table + ((<usize>((<u64>hash * agenda.slots) >> 32)) << 3);
  for (let item = load<u32>(slot); item != NONE; item = load<u32>(slot)) {
    if (load<u32>(slot, 4) == hash && itemAt(agenda, item).key == key) break;
    slot += 8;
    if (slot == end) slot = agenda.table;
  }
  return slot;
}

/** The items hold their keys, so the old table is not needed and the new one takes its place. */
function rehash(agenda: Agenda, slots: u32): void {
  agenda.slots = min(slots, agenda.mostSlots);
  memory.fill(agenda.table, 0, (<usize>agenda.slots) << 3);
  for (let item: u32 = 1; item <= agenda.count; item++) {
    const key = itemAt(agenda, item).key;
    if (key < agenda.denseKeys) continue;
    const hash = hashOf(key);
    store<u64>(slotOf(agenda, key, hash), ((<u64>hash) << 32) | item);
  }
}

/** The array is never cleared: what it says counts only if the item agrees. */
@inline
function findDense(agenda: Agenda, key: u64): u32 {
  const item = load<u32>(agenda.dense + ((<usize>key) << 2));
  return item - 1 < agenda.count && itemAt(agenda, item).key == key ? item : NONE;
}

/** A new item of infinite weight, or NONE if there is no room. */
function create(agenda: Agenda, key: u64): u32 {
  if (agenda.count == agenda.capacity) {
    agenda.full = 1;
    return NONE;
  }
  const item = ++agenda.count;
  const made = itemAt(agenda, item);
  made.weight = Infinity;
  made.key = key;
  made.left = made.right = made.rule = NONE;
  made.stamp = HELD;
  for (let o = <u32>offsetof<Item>(); o < agenda.itemBytes; o += 8) {
    store<u64>(changetype<usize>(made) + o, 0);
  }
  return item;
}

/** The item of a key, or NONE. */
export function find(agenda: Agenda, key: u64): u32 {
  if (key < agenda.denseKeys) return findDense(agenda, key);
  return load<u32>(slotOf(agenda, key, hashOf(key)));
}

/** The item of a key, made if it is new; NONE if there is no room. */
export function intern(agenda: Agenda, key: u64): u32 {
  if (key < agenda.denseKeys) {
    let item = findDense(agenda, key);
    if (item == NONE) store<u32>(agenda.dense + ((<usize>key) << 2), (item = create(agenda, key)));
    return item;
  }
  const hash = hashOf(key);
  const slot = slotOf(agenda, key, hash);
  let item = load<u32>(slot);
  if (item != NONE) return item;
  item = create(agenda, key);
  store<u64>(slot, ((<u64>hash) << 32) | item);
  if (++agenda.hashed > agenda.slots >> 1 && agenda.slots < agenda.mostSlots) {
    rehash(agenda, agenda.slots << 2);
  }
  return item;
}

/**
 * The key of a tuple of 32-bit words, which its item keeps as its first fields. The key is 52 bits
 * of a hash, moved on past any that other tuples have taken.
 */
export function tupleKey(agenda: Agenda, words: usize, count: u32): u64 {
  let key: u64 = 0;
  for (let w: u32 = 0; w < count; w++) {
    key = (rotl<u64>(key, 29) ^ load<u32>(words + (w << 2))) * 0x9e3779b97f4a7c15;
  }
  for (key = (key >> 13) | ((<u64>1) << 52); ; key++) {
    const known = agenda.count;
    const item = intern(agenda, key);
    if (item == NONE) break;
    const fields = fieldsOf(agenda, item);
    let same = true;
    for (let o: u32 = 0; o < count << 2; o += 4) {
      if (item > known) store<u32>(fields + o, load<u32>(words + o));
      else if (load<u32>(fields + o) != load<u32>(words + o)) same = false;
    }
    if (same) break;
  }
  return key;
}
