/**
 * Where the guide's weights and activations lie in the kernels' memory. Plain data, so that
 * training threads can share it.
 *
 * Activations have a row for each word, and a row of zeros lies on either side of each sentence.
 * A row of states is [forward, backward][hidden]. Fencepost p has the row of word p, and sees the
 * forward state of the word before it and the backward state of the word after.
 */
import type { GuideShape } from '../../grammar/guide.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { GROUP, SPAN_WEIGHT_ROWS } from '../../wasm/generated/guide.js';

/** A matrix of f32. */
export interface HeapMatrix {
  /** The address of its first row. */
  at: Address;
  /** How many it has. */
  rows: number;
  /** How many it has, padding included. */
  columns: number;
  /** The bytes from one row to the next. */
  stride: number;
}

/** Trained numbers. Their gradient and Adam's two moments are laid out as they are. */
export interface Weights extends HeapMatrix {
  /** The bytes from a weight to its gradient, from that to the first moment, and on to the second. */
  apart: number;
}

/** Activations, with the gradient of the loss by each. */
export interface Activations extends HeapMatrix {
  /** Where the gradients start. It is `at` if they replace the values. */
  gradients: Address;
}

/** A linear map between two matrices of activations. */
export interface LinearMap {
  /** A row for each input. */
  weights: Weights;
  /** One row. With none, the result is added to what the output holds. */
  bias: Weights | null;
  /** What the weights are applied to. */
  input: Activations;
  /** Where the result goes. */
  output: Activations;
  /** The weights' columns, packed for the forward pass as in kernels/guide/matrix.ts. */
  packedColumns: Address;
  /** Their rows, packed for the backward pass. */
  packedRows: Address;
}

export interface LstmLayer {
  /** The embeddings, or the output of the layer before. */
  input: Activations;
  /** [word][forward, backward][input, forget, output, candidate][hidden] */
  gates: Activations;
  /** [word][forward, backward][hidden] */
  cells: HeapMatrix;
  /** [word][forward, backward][hidden] */
  states: HeapMatrix;
  /** The states after dropout. */
  output: Activations;
  /** From the input: forward, then backward. */
  toGates: LinearMap[];
  /** From the neighbouring word's state: forward, then backward. */
  recurrent: LinearMap[];
}

export interface Layout {
  /** The network's sizes. */
  shape: GuideShape;
  /** From the input up. */
  layers: LstmLayer[];
  /** [word][tag]: scores. */
  tags: Activations;
  /** [fencepost][start, end][span] */
  posts: Activations;
  /** The spans' hidden vectors. It has twice the rows, since n words make 2n - 1 nodes. */
  spans: Activations;
  /** [span][labels, unaries]: scores. */
  labels: Activations;
  /** From the last layer's output. */
  toTags: LinearMap;
  /** From the forward states, then from the backward ones. */
  toPosts: LinearMap[];
  /** From the spans' hidden vectors. */
  toLabels: LinearMap;
  /** The weights of kernels/guide/spans.ts. */
  spanWeights: Weights;
  /** All the weights but the embeddings, in the order in which a model stores them. */
  stored: Weights[];
}

export function roundUp(count: number): number {
  return Math.ceil(count / GROUP) * GROUP;
}

/** Rows lie an odd number of cache lines apart, so that a column does not crowd a few cache sets. */
function strideOf(columns: number): number {
  return ((roundUp(columns) / 16) | 1) * 64;
}

export function newMatrix(heap: Heap, rows: number, columns: number): HeapMatrix {
  const stride = strideOf(columns);
  return { at: heap.zeros(rows * stride), rows, columns: roundUp(columns), stride };
}

export function rowOf(matrix: HeapMatrix, row: number): Address {
  return matrix.at + row * matrix.stride;
}

export function gradientOf(matrix: Activations, row: number): Address {
  return matrix.gradients + row * matrix.stride;
}

/** The `index`th run of so many columns. */
function part<Matrix extends HeapMatrix>(matrix: Matrix, index: number, columns: number): Matrix {
  return { ...matrix, at: matrix.at + index * columns * 4, columns };
}

/** The same for activations, moved by `shift` rows. */
function view(matrix: Activations, index: number, columns: number, shift = 0): Activations {
  const at = rowOf(part(matrix, index, columns), shift);
  return { ...matrix, at, gradients: matrix.gradients + at - matrix.at, columns };
}

export function headsOf({ toPosts, toTags, toLabels }: Layout): LinearMap[] {
  return [...toPosts, toTags, toLabels];
}

/** The largest first, so that threads finish together. */
export function mapsOf(layout: Layout): LinearMap[] {
  const recurrent = layout.layers.flatMap((layer) => [...layer.toGates, ...layer.recurrent]);
  const size = ({ weights }: LinearMap): number => weights.rows * weights.columns;
  return [...recurrent, ...headsOf(layout)].sort((a, b) => size(b) - size(a));
}

export function layOutNetwork(heap: Heap, shape: GuideShape, rows: number): Layout {
  const { hidden } = shape;
  const stored: Weights[] = [];
  const newWeights = (rows: number, columns: number, stride = strideOf(columns)): Weights => {
    const apart = strideOf((rows * stride) / 4);
    stored.push({ at: heap.zeros(4 * apart), rows, columns, stride, apart });
    return stored.at(-1)!;
  };
  const replaced = (matrix: HeapMatrix): Activations => ({ ...matrix, gradients: matrix.at });
  const kept = (matrix: HeapMatrix): Activations => ({
    ...matrix,
    gradients: heap.zeros(matrix.rows * matrix.stride),
  });
  const newPacked = (lines: number, depth: number): Address =>
    heap.reserve((lines / GROUP) * heap.kernels.groupBytes(depth), 64);
  const newMap = (
    input: Activations,
    output: Activations,
    bias: Weights | null,
    weights = newWeights(input.columns, output.columns),
  ): LinearMap => ({
    ...{ weights, bias, input, output },
    packedColumns: newPacked(weights.columns, weights.rows),
    packedRows: newPacked(weights.rows, weights.columns),
  });
  const affine = (input: Activations, output: Activations): LinearMap =>
    newMap(input, output, newWeights(1, output.columns));

  let input = kept(newMatrix(heap, rows, shape.embedding + shape.vector));
  const layers = Array.from({ length: shape.layers }, (): LstmLayer => {
    const gates = replaced(newMatrix(heap, rows, 8 * hidden));
    const [cells, states] = [0, 1].map(() => newMatrix(heap, rows, 2 * hidden));
    const output = kept(newMatrix(heap, rows, 2 * hidden));
    const directions = [0, 1].map((d) => view(gates, d, 4 * hidden));
    const [bias, weights] = [1, input.columns].map((count) => newWeights(count, gates.columns));
    const toGates = directions.map((own, d) =>
      newMap(input, own, part(bias, d, own.columns), part(weights, d, own.columns)),
    );
    const undropped = { ...states, gradients: output.gradients };
    const recurrent = directions.map((own, d) =>
      newMap(view(undropped, d, hidden, 2 * d - 1), own, null),
    );
    const layer = { input, gates, cells, states, output, toGates, recurrent };
    input = output;
    return layer;
  });
  const tags = replaced(newMatrix(heap, rows, shape.tags));
  const posts = kept(newMatrix(heap, rows, 2 * shape.span));
  const spans = kept(newMatrix(heap, 2 * rows, shape.span));
  const labels = replaced(newMatrix(heap, 2 * rows, shape.labels + shape.unaries));
  return {
    ...{ shape, layers, tags, posts, spans, labels, stored },
    toTags: affine(input, tags),
    toPosts: [
      affine(view(input, 0, hidden, -1), posts),
      newMap(view(input, 1, hidden), posts, null),
    ],
    toLabels: affine(spans, labels),
    spanWeights: newWeights(SPAN_WEIGHT_ROWS, shape.span, shape.span * 4),
  };
}
