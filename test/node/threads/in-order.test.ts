import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mapInOrder } from '../../../src/node/threads/in-order.js';

async function turns(count) {
  for (let i = 0; i < count; i++) await new Promise(setImmediate);
}

test('results come in order, never too far ahead, and before a fault in the input', async () => {
  const delays = fc.array(fc.tuple(fc.nat(3), fc.nat(9), fc.nat(3)), { maxLength: 20 });
  const property = fc.asyncProperty(
    delays,
    fc.integer({ min: 1, max: 5 }),
    async (steps, ahead) => {
      let read = 0;
      async function* items() {
        for (const [reading] of steps) yield await turns(reading).then(() => read++);
        throw new Error('cut off');
      }
      const work = (i) => turns(steps[i][1]).then(() => i);
      const found = [];
      const consume = async () => {
        for await (const i of mapInOrder(items(), work, () => ahead)) {
          found.push(i);
          await turns(steps[i][2]);
          expect(read - found.length).toBeLessThanOrEqual(ahead);
        }
      };
      await expect(consume()).rejects.toThrow('cut off');
      expect(found).toEqual([...steps.keys()]);
    },
  );
  await fc.assert(property, { seed: 1 });
});

test('a result and an abort both get through while the input is silent', async () => {
  async function* items() {
    yield 1;
    await new Promise(() => undefined);
  }
  const controller = new AbortController();
  const results = mapInOrder(
    items(),
    async (n) => 2 * n,
    () => 4,
    controller.signal,
  );
  expect((await results.next()).value).toBe(2);
  const next = results.next();
  controller.abort(new Error('enough'));
  await expect(next).rejects.toThrow('enough');
});
