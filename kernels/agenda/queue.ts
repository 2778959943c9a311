/**
 * The priority queue: a 4-ary heap, least priority first and the newest among equals.
 * An improved item gets a second entry; the first is known by its stamp, and skipped.
 */
import { Agenda, NONE, POPPED, itemAt } from './layout';

@unmanaged
class Entry {
  /** The least is popped first. */
  priority: f64;
  /** The item's number. */
  item: u32;
  /** The entry is stale unless its item has the same stamp. */
  stamp: u32;
}

/** The root is at index 3, so that four siblings share a cache line. */
@inline
function entryAt(agenda: Agenda, index: u32): Entry {
  return changetype<Entry>(agenda.queue + ((<usize>(index + 3)) << 4));
}

@inline
function copy(to: Entry, from: Entry): void {
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from)));
}

@inline
function before(a: Entry, b: Entry): i32 {
  const isNewer = i32(a.priority == b.priority) & i32(a.stamp > b.stamp);
  return i32(a.priority < b.priority) | isNewer;
}

export function clearQueue(agenda: Agenda): void {
  agenda.entries = 0;
  agenda.stamps = POPPED;
}

function insert(agenda: Agenda, priority: f64, item: u32, stamp: u32): void {
  let index = agenda.entries++;
  while (index > 0) {
    const parent = (index - 1) >> 2;
    if (entryAt(agenda, parent).priority < priority) break;
    copy(entryAt(agenda, index), entryAt(agenda, parent));
    index = parent;
  }
  const entry = entryAt(agenda, index);
  entry.priority = priority;
  entry.item = item;
  entry.stamp = stamp;
}

function dropStale(agenda: Agenda): void {
  const entries = agenda.entries;
  agenda.entries = 0;
  for (let index: u32 = 0; index < entries; index++) {
    const entry = entryAt(agenda, index);
    if (itemAt(agenda, entry.item).stamp != entry.stamp) continue;
    insert(agenda, entry.priority, entry.item, entry.stamp);
  }
}

export function enqueue(agenda: Agenda, item: u32, priority: f64): void {
  if ((agenda.entries + 8) << 4 >= agenda.queueBytes) dropStale(agenda);
  agenda.stamps = max(agenda.stamps + 1, POPPED + 1);
  itemAt(agenda, item).stamp = agenda.stamps;
  insert(agenda, priority, item, agenda.stamps);
}

/** The first of two entries. It has no branch, since none could be predicted. */
@inline
function firstOf(a: Entry, b: Entry): Entry {
  return changetype<Entry>(select(changetype<usize>(b), changetype<usize>(a), before(b, a)));
}

function removeFirst(agenda: Agenda): void {
  const entries = --agenda.entries;
  const last = entryAt(agenda, entries);
  // The last entry stays where it is meanwhile, and fills up its group of four.
  for (let spare = entries + 1; (spare & 3) != 1; spare++) copy(entryAt(agenda, spare), last);
  let hole = entryAt(agenda, 0);
  for (let child: u32 = 1; child < entries;) {
    const group = changetype<usize>(entryAt(agenda, child));
    const best = firstOf(
      firstOf(changetype<Entry>(group), changetype<Entry>(group + 16)),
      firstOf(changetype<Entry>(group + 32), changetype<Entry>(group + 48)),
    );
    if (!before(best, last)) break;
    copy(hole, best);
    hole = best;
    child = ((child + ((changetype<u32>(best) - <u32>group) >> 4)) << 2) + 1;
  }
  copy(hole, last);
}

/** The first item within the bound, or NONE. Sets the agenda's `priority`. */
export function dequeue(agenda: Agenda): u32 {
  const first = entryAt(agenda, 0);
  while (agenda.entries > 0 && first.priority <= agenda.bound) {
    const item = first.item;
    const live = itemAt(agenda, item).stamp == first.stamp;
    if (live) agenda.priority = first.priority;
    removeFirst(agenda);
    if (live) return item;
  }
  return NONE;
}
