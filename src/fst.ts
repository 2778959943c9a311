/** `espalier/fst`: lazy search of weighted transducers, in Node and in the browser. */
export {
  compose,
  intersect,
  type BestOptions,
  type LazyProduct,
  type Transduction,
} from './transducer/lazy-product.js';
export { EspalierError } from './base/errors.js';
export { readFst, type ReadFstOptions, type Transducer } from './transducer/read/read-fst.js';
export { readSymbols, type SymbolTable } from './transducer/read/symbol-table.js';
export type { FstSearch } from './transducer/searcher.js';
