/** Vectors and matrices as plain lists of doubles. A matrix is a list of rows. */
import type { Random } from '../../src/base/random.js';

export type Vector = number[];
export type Matrix = Vector[];

export const range = (count: number): number[] => [...Array(count).keys()];

export const sum = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0);

export const dot = (a: Vector, b: Vector): number => a.reduce((s, value, i) => s + value * b[i], 0);

export const add = (...vectors: Vector[]): Vector =>
  vectors.reduce((a, b) => a.map((value, i) => value + b[i]));

export const transposed = (matrix: Matrix): Matrix =>
  matrix[0].map((_, column) => matrix.map((row) => row[column]));

/** The row vector times the matrix. */
export function times(vector: Vector, matrix: Matrix): Vector {
  const result = matrix[0].map(() => 0);
  vector.forEach((factor, r) => {
    for (let c = 0; c < result.length; c++) result[c] += factor * matrix[r][c];
  });
  return result;
}

export function logSoftmax(scores: Vector): Vector {
  const best = Math.max(...scores);
  const norm = best + Math.log(sum(scores.map((score) => Math.exp(score - best))));
  return scores.map((score) => score - norm);
}

/** Values within `reach` of 0, each of which f32 holds exactly. */
export function randomMatrix(random: Random, rows: number, columns: number, reach = 1): Matrix {
  return range(rows).map(() => range(columns).map(() => Math.fround(reach * (2 * random() - 1))));
}
