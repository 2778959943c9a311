/**
 * Where the guide's weights and activations lie in the kernels' memory. Plain data, so that
 * training threads can share it.
 *
 * Activations have a row for each word, and each sentence has a row of zeros on either side.
 * A row of states is [forward, backward][hidden]. Fencepost p has the row of word p, and sees the
 * forward state of the word before it and the backward state of the word after.
 */
import type { GuideShape } from '../../grammar/guide.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { SPAN_WEIGHT_ROWS } from '../../wasm/generated/guide.js';

export interface Matrix {
  at: Address;
  rows: number;
  columns: number;
  /** In bytes. */
  stride: number;
}

/** Weights applied to `input` and added to `output`. A bias has one row, and an input of ones. */
export interface Product {
  weights: Matrix;
  input: Matrix;
  output: Matrix;
}

export interface Layer {
  input: Matrix;
  gates: Matrix;
  cells: Matrix;
  states: Matrix;
  /** The states after dropout. */
  output: Matrix;
  /** Bias, then input. */
  toGates: Product[];
  /** Forward, then backward. */
  recurrent: Product[];
}

export interface Layout {
  shape: GuideShape;
  layers: Layer[];
  tags: Matrix;
  posts: Matrix;
  /** Two rows for each of the others', since a sentence of n words has 2n - 1 nodes. */
  spans: Matrix;
  /** [labels, unaries] */
  labels: Matrix;
  toTags: Product[];
  toPosts: Product[];
  toLabels: Product[];
  spanWeights: Matrix;
}

export function roundUp(count: number): number {
  return Math.ceil(count / 16) * 16;
}

/** Rows lie an odd number of cache lines apart, so that a column does not crowd a few cache sets. */
function strideOf(columns: number): number {
  return ((roundUp(columns) / 16) | 1) * 64;
}

export function newMatrix(heap: Heap, rows: number, columns: number): Matrix {
  const stride = strideOf(columns);
  return { at: heap.zeros(rows * stride), rows, columns: roundUp(columns), stride };
}

/** Some columns of a matrix, moved by `shift` rows. */
export function part(matrix: Matrix, first: number, columns: number, shift = 0): Matrix {
  return { ...matrix, at: matrix.at + first * 4 + shift * matrix.stride, columns };
}

export function rowOf(matrix: Matrix, row: number): Address {
  return matrix.at + row * matrix.stride;
}

export function productsOf(layout: Layout): Product[] {
  const recurrent = layout.layers.flatMap((layer) => [...layer.toGates, ...layer.recurrent]);
  return [...recurrent, ...layout.toTags, ...layout.toPosts, ...layout.toLabels];
}

/** In the order in which a model stores them. */
export function weightsOf(layout: Layout): Matrix[] {
  return [...productsOf(layout).map((product) => product.weights), layout.spanWeights];
}

/** Each weight matrix is followed by room for `copies` more of its size. */
export function layOutNetwork(heap: Heap, shape: GuideShape, rows: number, copies = 0): Layout {
  const { hidden } = shape;
  const ones = { at: heap.copy(Float32Array.of(1)), rows, columns: 1, stride: 0 };
  const product = (input: Matrix, output: Matrix): Product => {
    const weights = newMatrix(heap, input.columns * (1 + copies), output.columns);
    return { weights: { ...weights, rows: input.columns }, input, output };
  };
  const affine = (inputs: Matrix[], output: Matrix): Product[] =>
    [ones, ...inputs].map((input) => product(input, output));
  let input = newMatrix(heap, rows, shape.embedding + shape.vector);
  const layers = Array.from({ length: shape.layers }, (): Layer => {
    const gates = newMatrix(heap, rows, 8 * hidden);
    const [cells, states, output] = [0, 1, 2].map(() => newMatrix(heap, rows, 2 * hidden));
    const toGates = affine([input], gates);
    const recurrent = [0, 1].map((d) =>
      product(part(states, d * hidden, hidden, 2 * d - 1), part(gates, d * 4 * hidden, 4 * hidden)),
    );
    const layer = { input, gates, cells, states, output, toGates, recurrent };
    input = output;
    return layer;
  });
  const tags = newMatrix(heap, rows, shape.tags);
  const posts = newMatrix(heap, rows, 2 * shape.span);
  const spans = newMatrix(heap, 2 * rows, shape.span);
  const labels = newMatrix(heap, 2 * rows, shape.labels + shape.unaries);
  const at = heap.zeros((1 + copies) * SPAN_WEIGHT_ROWS * shape.span * 4);
  return {
    ...{ shape, layers, tags, posts, spans, labels },
    toTags: affine([input], tags),
    toPosts: affine([part(input, 0, hidden, -1), part(input, hidden, hidden)], posts),
    toLabels: affine([spans], labels),
    spanWeights: { at, rows: SPAN_WEIGHT_ROWS, columns: shape.span, stride: shape.span * 4 },
  };
}
