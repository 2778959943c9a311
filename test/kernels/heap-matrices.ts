/** Moves the oracles' matrices into and out of the kernels' memory. */
import { newMatrix, rowOf, type HeapMatrix } from '../../src/train/guide/layout.js';
import { GROUP } from '../../src/wasm/generated/guide.js';
import type { Heap } from '../../src/wasm/heap.js';
import { range, type Matrix } from '../oracles/dense-algebra.js';

export function storeMatrix(heap: Heap, matrix: Matrix): HeapMatrix {
  const stored = { ...newMatrix(heap, matrix.length, matrix[0].length), columns: matrix[0].length };
  matrix.forEach((row, r) => heap.f32.set(row, rowOf(stored, r) / 4));
  return stored;
}

export function readVector(heap: Heap, at: number, count: number): number[] {
  return [...heap.f32.subarray(at / 4, at / 4 + count)];
}

export function readMatrix(heap: Heap, stored: HeapMatrix): Matrix {
  return range(stored.rows).map((r) => readVector(heap, rowOf(stored, r), stored.columns));
}

export const rowAt = ({ at, stride }, row: number) => at + row * stride;

/** A matrix's rows or columns as the lines of a packed one. The room holds junk before. */
export function packMatrix(heap: Heap, matrix: Matrix, lines: 'rows' | 'columns'): number {
  const { at, stride, rows, columns } = storeMatrix(heap, matrix);
  const [count, depth] = lines === 'rows' ? [rows, columns] : [columns, rows];
  const bytes = Math.ceil(count / GROUP) * heap.kernels.groupBytes(depth);
  const to = heap.copy(new Uint8Array(bytes).fill(77));
  heap.kernels[lines === 'rows' ? 'packRows' : 'packColumns'](to, at, stride, rows, columns);
  return to;
}
