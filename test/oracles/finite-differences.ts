/** Derivatives from nothing but a function's values. */
import type { Matrix } from './dense-algebra.js';

const STEP = 1e-7;

/** How fast `loss` changes as `matrix` moves along `direction`. */
export function slope(loss: (moved: Matrix) => number, matrix: Matrix, direction: Matrix): number {
  const at = (step: number): number =>
    loss(matrix.map((row, r) => row.map((value, c) => value + step * direction[r][c])));
  return (at(STEP) - at(-STEP)) / (2 * STEP);
}

export function gradient(loss: (moved: Matrix) => number, matrix: Matrix): Matrix {
  const unit = (r: number, c: number): Matrix =>
    matrix.map((row, y) => row.map((_, x) => Number(y === r && x === c)));
  return matrix.map((row, r) => row.map((_, c) => slope(loss, matrix, unit(r, c))));
}
