/** The WebAssembly kernels' types. The files in kernels/ say what each does and how data lies. */
import { PLAIN, SHARED } from './binaries/main.js';
import { link } from './link.js';

/** A byte offset into the kernels' memory. */
export type Address = number;

type Kernel<Arguments extends unknown[], Result = void> = (...args: Arguments) => Result;
type Range = [from: Address, to: Address];
type ChartPass = [chart: Address, pass: Address];
type Node = [chart: Address, list: Address, item: Address, substate: number, i: number, j: number];
type Span = [spans: Address, i: number, j: number];
type Scaled = [to: Address, from: Address, factor: number, bytes: number];
type Strided = [at: Address, stride: number];
type Lstm = [
  ...gates: Strided,
  cells: Address,
  ...states: Strided,
  ...recurrent: Strided,
  size: number,
  words: number,
];

export interface Kernels {
  clear: Kernel<[to: Address, bytes: number]>;
  scale: Kernel<Scaled>;
  addScaled: Kernel<Scaled>;
  addBytes: Kernel<Scaled>;

  scoreTrees: Kernel<[...Range, ones: Address, root: number, scratch: Address], number>;
  countRuns: Kernel<[...Range, memory: number, scratch: Address]>;
  totalRuns: Kernel<Range>;
  totalSymbols: Kernel<[...Range, totals: Address]>;
  normalizeRuns: Kernel<
    [...Range, totals: Address, smoothing: number, prior: number, scratch: Address]
  >;
  mixVectors: Kernel<Range>;
  addMergeLosses: Kernel<[...Range, totals: Address, losses: Address]>;

  denseInside: Kernel<[dense: Address, width: number]>;
  denseOutside: Kernel<[dense: Address, goal: number, least: number]>;
  measure: Kernel<ChartPass, number>;
  layOut: Kernel<[...ChartPass, free: Address, coarse: Address, maps: Address, least: number]>;
  inside: Kernel<[...ChartPass, best: boolean]>;
  outside: Kernel<[...ChartPass, least: number]>;
  goalItem: Kernel<[chart: Address], Address>;
  posterior: Kernel<[pass: Address, item: Address, layer: number], number>;
  prune: Kernel<[...ChartPass, threshold: number], number>;
  storeEdges: Kernel<[...ChartPass, ranges: Address, ...Range], Address>;
  maxRule: Kernel<[chart: Address, decoder: Address]>;
  bottomArcs: Kernel<Node, number>;
  topArcs: Kernel<Node, number>;
  viterbi: Kernel<[...ChartPass, item: Address, substate: number, i: number, j: number]>;

  multiply: Kernel<
    [
      ...c: Strided,
      ...a: Strided,
      aStep: number,
      ...b: Strided,
      rows: number,
      depth: number,
      columns: number,
    ]
  >;
  transpose: Kernel<[...to: Strided, ...from: Strided, rows: number, columns: number]>;
  lstmForward: Kernel<Lstm>;
  lstmBackward: Kernel<[...Lstm, carry: Address]>;
  scoreSpans: Kernel<[spans: Address, scores: Address]>;
  spanHidden: Kernel<[...Span, to: Address]>;
  spanBackward: Kernel<[...Span, gradient: Address, factor: number]>;
  learnSpans: Kernel<[spans: Address, gold: Address, tolerance: number, scratch: Address]>;
  bracketMargins: Kernel<
    [scores: Address, words: number, beam: number, inside: Address, margins: Address]
  >;
  logSoftmax: Kernel<[from: Address, count: number]>;
  softmaxGradient: Kernel<[from: Address, count: number, gold: number]>;
  dropout: Kernel<[to: Address, from: Address, bytes: number, rate: number, seed: number]>;
  adam: Kernel<
    [weights: Address, apart: number, bytes: number, rate: number, momentum: number, decay: number]
  >;
}

export function instantiate(memory: WebAssembly.Memory): Kernels {
  return link<Kernels>(memory.buffer instanceof ArrayBuffer ? PLAIN : SHARED, memory);
}
