import { expect, test } from 'vitest';
import { SPAN_WEIGHT_ROWS } from '../../src/wasm/generated/guide.js';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { dot, randomMatrix, range } from '../oracles/dense-algebra.js';
import { gradient } from '../oracles/finite-differences.js';
import { spanHidden, spanLoss, spanOdds } from '../oracles/guide-network.js';
import { readMatrix, readVector, storeMatrix } from './heap-matrices.js';
import { SpansRecord } from '../../src/wasm/generated/guide.js';
import { storeRecord } from '../../src/wasm/records.js';

const heap = new Heap();
const { kernels } = heap;
const SIZE = 16;

function randomSpans(words) {
  const random = randomFrom(words);
  const posts = randomMatrix(random, words + 1, 2 * SIZE);
  const weights = randomMatrix(random, SPAN_WEIGHT_ROWS, SIZE);
  const [p, w] = [posts, weights].map((matrix) => storeMatrix(heap, matrix));
  const [dp, dw] = [p, w].map((matrix) => ({
    ...matrix,
    at: heap.zeros(matrix.rows * matrix.stride),
  }));
  const { at } = storeRecord(heap, SpansRecord, {
    posts: p.at,
    postGradients: dp.at,
    stride: p.stride,
    weights: w.at,
    weightGradients: dw.at,
    bytes: SIZE * 4,
    words,
  });
  const expectGradients = (loss) => {
    const byPosts = gradient((moved) => loss(moved, weights), posts);
    const byWeights = gradient((moved) => loss(posts, moved), weights);
    expectClose([readMatrix(heap, dp), readMatrix(heap, dw)], [byPosts, byWeights]);
  };
  return { at, posts, weights, expectGradients };
}

test('a span of any width has the hidden vector of the plain classifier', () => {
  const { at, posts, weights } = randomSpans(260);
  const to = heap.reserve(SIZE * 4);
  for (let j = 3; j <= 260; j++) {
    kernels.spanHidden(at, 2, j, to);
    expectClose(readVector(heap, to, SIZE), spanHidden(posts, weights, 2, j));
  }
});

test.each([1, 2, 13])('the spans of %i words get log odds, or 0 if every tree has them', (n) => {
  const { at, posts, weights } = randomSpans(n);
  const scores = heap.copy(new Float32Array(n * (n + 1)).fill(NaN));
  kernels.scoreSpans(at, scores);
  const spans = range(n).flatMap((i) => range(n - i).map((width) => [i, i + width + 1]));
  expectClose(
    spans.map(([i, j]) => heap.f32[scores / 4 + i * (n + 1) + j]),
    spans.map(([i, j]) => (j - i === 1 || j - i === n ? 0 : spanOdds(posts, weights, i, j))),
  );
});

test("a hidden vector's gradient goes back to its fenceposts and its width", () => {
  const { at, expectGradients } = randomSpans(5);
  const [above] = randomMatrix(randomFrom(9), 1, SIZE);
  kernels.spanBackward(at, 1, 4, heap.copy(Float32Array.from(above)));
  expectGradients((posts, weights) => dot(spanHidden(posts, weights, 1, 4), above));
});

test.each([0, 0.5])(
  'spans are learned from, but for wrong ones with odds below %f',
  (tolerance) => {
    const n = 6;
    const { at, posts, weights, expectGradients } = randomSpans(n);
    const isGold = (i, j) => j === n || (i === 0 && j === 2);
    const gold = range(n).flatMap((i) => range(n + 1).map((j) => Number(isGold(i, j))));
    kernels.learnSpans(at, heap.copy(Uint8Array.from(gold)), tolerance);
    let passedOver = 0;
    const odds = (moved) => (i, j) => {
      if (isGold(i, j) || spanOdds(posts, weights, i, j) >= Math.log(tolerance)) {
        return spanOdds(...moved, i, j);
      }
      passedOver++;
      return 0;
    };
    expectGradients((...moved) => spanLoss(n, odds(moved), isGold));
    expect(passedOver > 0).toBe(tolerance > 0);
  },
);
