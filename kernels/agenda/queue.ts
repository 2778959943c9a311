/**
 * The priority queue: a 4-ary heap, least priority first and the newest among equals.
 * An improved item gets a second entry; the first is known by its stamp, and skipped.
 */
import { Agenda, NONE, POPPED, itemAt } from './layout';

@unmanaged
class Entry {
  priority: f64;
  item: u32;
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
function before(a: Entry, b: Entry): bool {
  return a.priority < b.priority || (a.priority == b.priority && a.stamp > b.stamp);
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
  if ((agenda.entries + 4) << 4 >= agenda.queueBytes) dropStale(agenda);
  itemAt(agenda, item).stamp = ++agenda.stamps;
  insert(agenda, priority, item, agenda.stamps);
}

function removeFirst(agenda: Agenda): void {
  const entries = --agenda.entries;
  const last = entryAt(agenda, entries);
  let index: u32 = 0;
  for (let first: u32 = 1; first < entries; first = (index << 2) + 1) {
    let best = first;
    for (let child = first + 1; child < min(first + 4, entries); child++) {
      if (before(entryAt(agenda, child), entryAt(agenda, best))) best = child;
    }
    if (!before(entryAt(agenda, best), last)) break;
    copy(entryAt(agenda, index), entryAt(agenda, best));
    index = best;
  }
  copy(entryAt(agenda, index), last);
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
