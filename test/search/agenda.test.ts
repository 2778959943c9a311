import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Agenda, NONE } from '../../src/search/agenda.js';

const agenda = new Agenda();

function drain() {
  const keys = [];
  for (let item = agenda.pop(); item !== NONE; item = agenda.pop()) keys.push(agenda.key(item));
  return keys;
}

function walk() {
  agenda.push(0, 0, 0);
  for (let item = agenda.pop(); item !== NONE; item = agenda.pop()) {
    agenda.push(agenda.key(item) + 1, agenda.weight(item) + 1, agenda.weight(item) + 1, item);
  }
  return agenda.stopped;
}

describe('the agenda', () => {
  it('agrees with a plain map under any pushes and pops, in any order of priority', () => {
    const key = fc.integer({ min: 0, max: 150 }).map((k) => (k % 2 ? k : k * 2 ** 45));
    const weight = fc.oneof(fc.nat(20), fc.double({ min: -50, max: 1e6, noNaN: true }));
    const step = fc.option(fc.tuple(key, weight), { freq: 5 });
    const steps = fc.array(step, { maxLength: 1500, size: 'max' });
    const agrees = fc.property(steps, fc.nat(150), (steps, denseKeys) => {
      agenda.start({ denseKeys, reopen: true, tolerance: 0, maxItems: 151 });
      const best = new Map();
      const open = new Set();
      for (const step of [...steps, ...Array(152).fill(null)]) {
        if (step) {
          const better = step[1] < (best.get(step[0]) ?? Infinity);
          expect(agenda.push(step[0], step[1], step[1]) !== NONE).toBe(better);
          if (better) open.add(step[0]);
          if (better) best.set(...step);
          continue;
        }
        const item = agenda.pop();
        expect(agenda.weight(item) + 0).toBe(Math.min(...[...open].map((k) => best.get(k))) + 0);
        if (item !== NONE) expect(open.delete(agenda.key(item))).toBe(true);
      }
      expect(agenda.size).toBe(best.size);
    });
    fc.assert(agrees, { seed: 1, numRuns: 40 });
  });

  it('keeps every item and its order while the table grows and stale entries are dropped', () => {
    const count = 20000;
    const rank = (k) => (k * 7919) % count;
    agenda.start({ maxItems: count });
    for (const extra of [3, 2, 1, 0]) {
      for (let k = 0; k < count; k++) agenda.push(k * 1e9, extra, rank(k) / 7 + extra * 100);
    }
    expect(drain().map((key) => rank(key / 1e9))).toEqual([...Array(count).keys()]);
    expect(agenda.stats).toEqual({ pushed: 4 * count, popped: count });
    expect(agenda.stopped).toBe(null);
  });

  it('keeps the best derivation and the fields of an item', () => {
    agenda.start({ fields: 3 });
    const item = agenda.push(2 ** 53 - 1, 5, 5, 1, 2, 3);
    agenda.setField(item, 2, -7);
    agenda.push(2 ** 53 - 1, 4, 4, 4, 5, 6);
    agenda.push(2 ** 53 - 1, 4, 4, 7, 8, 9);
    expect([agenda.left(item), agenda.right(item), agenda.rule(item)]).toEqual([4, 5, 6]);
    expect([agenda.key(item), agenda.field(item, 2)]).toEqual([2 ** 53 - 1, -7]);
    expect(agenda.start({ fields: 3 }).field(agenda.intern(9), 2)).toBe(0);
  });

  it('gives each tuple one key, and its words back', () => {
    agenda.start({ fields: 3 });
    const tuples = Array.from({ length: 3000 }, (_, k) => [k % 7, -k, k % 11]);
    const keys = tuples.map((tuple) => agenda.keyOf(tuple));
    expect(tuples.map((tuple) => agenda.keyOf(tuple))).toEqual(keys);
    const words = (key) => [0, 1, 2].map((w) => agenda.field(agenda.find(key), w));
    expect(keys.slice(1).map(words)).toEqual(tuples.slice(1));
  });

  it('drops what is past the bound, which may fall', () => {
    agenda.start({ bound: 10 });
    for (const key of [11, 10, 3, 8]) agenda.push(key, key, key);
    expect(agenda.size).toBe(3);
    agenda.bound = 8;
    expect(drain()).toEqual([3, 8]);
    expect(agenda.start().push(1, 0, Infinity)).toBe(NONE);
  });

  it('pops a held or popped item only when it is queued again', () => {
    const item = agenda.start().hold(5, 1);
    expect(drain()).toEqual([]);
    for (const priority of [2, 3]) {
      agenda.requeue(item, priority);
      expect(drain()).toEqual([5]);
      expect(agenda.priority).toBe(priority);
    }
  });

  it.each([true, false])('counts the improvement of a popped item, with reopen %s', (reopen) => {
    agenda.start({ reopen }).push(1, 5, 5);
    drain();
    agenda.push(1, 5 - 1e-12, 5);
    agenda.push(1, 4, 4);
    expect([agenda.violations, drain()]).toEqual([1, reopen ? [1] : []]);
  });

  it.each([
    ['items', { maxItems: 1000 }],
    ['memory', { maxMegabytes: 1 }],
    ['time', { maxSeconds: 0.001 }],
    ['aborted', { signal: AbortSignal.abort() }],
  ])('ends an endless search for %s', (stop, budget) => {
    agenda.start(budget);
    expect(walk()).toBe(stop);
    expect(agenda.pop()).toBe(NONE);
  });
});
