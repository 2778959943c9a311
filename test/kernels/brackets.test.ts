import { expect, test } from 'vitest';
import { GuideScoresRecord, SpanRecord } from '../../src/wasm/generated/guide.js';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { randomMatrix, range, sum } from '../oracles/dense-algebra.js';
import { bracketings } from '../oracles/enumeration.js';

const heap = new Heap();
/** The kernel's `SPAN_MARGIN_SCALE`. */
const SCALE = 0.45;

test.each([1, 2, 3, 5, 8])('a span of %i words falls short as its best tree does', (n) => {
  const scores = randomMatrix(randomFrom(n), n, n + 1, 3);
  const best = range(n).map(() => Array(n + 1).fill(-Infinity));
  for (const spans of bracketings(0, n)) {
    const score = sum(spans.map(([i, j]) => scores[i][j]));
    for (const [i, j] of spans) best[i][j] = Math.max(best[i][j], score);
  }
  const spans = range(n).flatMap((i) => range(n - i).map((width) => [i, i + width + 1]));
  const at = heap.copy(Float32Array.from(scores.flat()));
  const [inside, margins] = range(2).map(() => heap.reserve((n + 1) ** 2 * 4));
  const record = new GuideScoresRecord(heap, heap.reserve(GuideScoresRecord.BYTES));
  Object.assign(record, { odds: at, margins });
  const list = heap.reserve(spans.length * SpanRecord.BYTES);
  for (const beam of [Infinity, 4, 0.5]) {
    const count = heap.kernels.listLikelySpans(record.at, n, SCALE * beam, inside, list);
    expect(count).toBe(spans.filter(([i, j]) => best[i][j] - best[0][n] >= -beam).length);
    expectClose(
      spans.map(([i, j]) => heap.f32[margins / 4 + i * (n + 1) + j]),
      spans.map(([i, j]) => best[i][j] - best[0][n]).map((m) => (m < -beam ? -Infinity : m)),
    );
  }
});
