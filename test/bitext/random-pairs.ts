/** Seeded aligned pairs, whose translations drop, add and reorder words. */
import { randomFrom } from '../../src/base/random.js';
import { leaves } from '../../src/tree/tree.js';
import { randomTrees } from '../oracles/random-trees.js';

export function randomExamples(count, seed, longest = 5) {
  const random = randomFrom(seed + 1000);
  return randomTrees(count, seed, longest).map((tree) => {
    const source = leaves(tree).map(({ word }) => word);
    const slots = source.flatMap((word, i) => [
      ...(i === 0 || random() < 0.8 ? [{ word: [...word].reverse().join(''), i }] : []),
      ...(random() < 0.2 ? [{ word: 'de' }] : []),
    ]);
    const placed = slots
      .map((slot, k) => ({ ...slot, place: k + 3 * random() }))
      .sort((a, b) => a.place - b.place);
    const links = placed.flatMap(({ i }, k) => (i === undefined ? [] : [[i, k]]));
    return { tree, source, target: placed.map(({ word }) => word), links };
  });
}
