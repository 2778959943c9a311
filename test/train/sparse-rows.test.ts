import { expect, test } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { SparseRows } from '../../src/train/sparse-rows.js';

test('the weights and their means are those of a dense table, however the rows have moved', () => {
  const [features, classes, steps] = [60, 40, 4000];
  const random = randomFrom(1);
  const below = (count) => Math.floor(random() * count);
  const table = () => Array.from({ length: features }, () => Array(classes).fill(0));
  const [weights, totals] = [table(), table()];
  const rows = new SparseRows(features);
  for (let time = 0; time < steps; time++) {
    const [feature, choice, change] = [below(features - 1), below(classes), 2 * below(2) - 1];
    rows.update(feature, choice, change, time);
    weights[feature][choice] += change;
    totals[feature][choice] += change * (steps - time);
  }
  for (let feature = 0; feature < features; feature++) {
    const scores = new Int32Array(classes);
    rows.addTo(scores, feature);
    expect([...scores]).toEqual(weights[feature]);
    const found = Array(classes).fill(0);
    rows.forEachMean(feature, steps, (choice, mean) => (found[choice] += Math.round(mean * steps)));
    expect(found).toEqual(totals[feature]);
  }
});
