/** `espalier/align`: optimal multiple sequence alignment, in Node and in the browser. */
export type { MatrixName } from './alignment/built-in-matrices.js';
export { readFasta, type Sequence } from './alignment/fasta.js';
export { readMatrix, type Matrix, type MatrixOptions } from './alignment/matrix.js';
export type { AlignSearch } from './alignment/solve.js';
export { toClustal, toFasta } from './alignment/write-alignment.js';
export { align, type Alignment, type AlignOptions } from './alignment/align.js';
export { EspalierError } from './base/errors.js';
