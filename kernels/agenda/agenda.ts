/**
 * Prioritised weighted deduction (Pauls and Klein 2010, section 2.2): a rule's conclusion is pushed
 * with a weight and a priority, and items pop in order of priority. An application's kernel imports
 * this file; JavaScript reaches the same code through index.ts.
 */
import { Agenda, NONE, POPPED, itemAt } from './layout';
import { dequeue, enqueue } from './queue';
import { intern } from './table';

export { Agenda, Item, NONE, fieldsOf, itemAt } from './layout';
export { find, intern, tupleKey } from './table';

/** Records a derivation if it is the item's best so far, without queueing. The item, or NONE. */
export function hold(agenda: Agenda, key: u64, weight: f64, left: u32, right: u32, rule: u32): u32 {
  const item = intern(agenda, key);
  if (item == NONE) return NONE;
  const known = itemAt(agenda, item);
  if (!(weight < known.weight)) return NONE;
  if (known.stamp == POPPED) {
    if (weight >= known.weight - agenda.tolerance) return NONE;
    agenda.violations++;
    if (!agenda.reopens) return NONE;
  }
  known.weight = weight;
  known.left = left;
  known.right = right;
  known.rule = rule;
  return item;
}

/** Queues an item as it is: one that was held, or a popped one that was only partly expanded. */
@inline
export function requeue(agenda: Agenda, item: u32, priority: f64): void {
  if (priority <= agenda.bound) {
    agenda.pushed++;
    enqueue(agenda, item, priority);
  }
}

/** The item, or NONE if the priority is past the bound or a derivation as good is known. */
@inline
export function push(
  agenda: Agenda,
  key: u64,
  weight: f64,
  priority: f64,
  left: u32,
  right: u32,
  rule: u32,
): u32 {
  const item = priority <= agenda.bound ? hold(agenda, key, weight, left, right, rule) : NONE;
  if (item != NONE) requeue(agenda, item, priority);
  return item;
}

/** The first item. On NONE, return to the host: it may only be time to look at the clock. */
export function pop(agenda: Agenda): u32 {
  if (agenda.full || --agenda.popsUntilCheck < 0) return NONE;
  const item = dequeue(agenda);
  if (item != NONE) {
    itemAt(agenda, item).stamp = POPPED;
    agenda.popped++;
  }
  return item;
}

@inline
export function isPopped(agenda: Agenda, item: u32): bool {
  return itemAt(agenda, item).stamp == POPPED;
}
