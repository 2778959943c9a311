/** The agenda for JavaScript, whose keys are doubles: whole numbers below 2^53. */
import { Agenda, find, hold, intern, push, tupleKey } from './agenda';
import { clearQueue } from './queue';
import { clearTable } from './table';

export { pop, requeue } from './agenda';

export function start(agenda: Agenda): void {
  clearTable(agenda);
  clearQueue(agenda);
}

export function findKey(agenda: Agenda, key: f64): u32 {
  return find(agenda, <i64>key);
}

export function internKey(agenda: Agenda, key: f64): u32 {
  return intern(agenda, <i64>key);
}

export function keyOf(agenda: Agenda, words: usize, count: u32): f64 {
  return <f64>(<i64>tupleKey(agenda, words, count));
}

export function holdKey(a: Agenda, key: f64, weight: f64, left: u32, right: u32, rule: u32): u32 {
  return hold(a, <i64>key, weight, left, right, rule);
}

export function pushKey(
  agenda: Agenda,
  key: f64,
  weight: f64,
  priority: f64,
  left: u32,
  right: u32,
  rule: u32,
): u32 {
  return push(agenda, <i64>key, weight, priority, left, right, rule);
}
