/**
 * The guide's span classifier. A span's hidden vector is
 * relu(start of its first fencepost + end of its last fencepost + a vector for its width).
 *
 * A row of `posts` is f32 [start, end][size]. `weights` is f32 [18][size]: 16 widths, then the
 * output vector, then a row that begins with the bias. Tables over spans are [start][words + 1].
 */
import { sumLanes } from '../vector';
import { logSoftmax } from './learning';

const OUTPUT: usize = 16;
const BIAS: usize = 17;
export const SPAN_WEIGHT_ROWS = 18;

@unmanaged
export class Spans {
  /** The row of the sentence's first fencepost. */
  posts: usize;
  /** In training, where the fenceposts' gradients are added. */
  postGradients: usize = 0;
  /** The bytes from one fencepost's row to the next. */
  stride: usize;
  /** f32 [SPAN_WEIGHT_ROWS][size] */
  weights: usize;
  /** In training, where the weights' gradients are added. */
  weightGradients: usize = 0;
  /** The length of a hidden vector, in bytes. */
  bytes: usize;
  /** The length of the sentence. */
  words: i32;
}

/** An entry of a list of spans. */
@unmanaged
export class Span {
  /** Its first word. */
  start: i32;
  /** The word after its last. */
  end: i32;
}

/** Widths 1 to 8 have a row each, and wider ones two rows for each doubling. */
function widthRow(width: i32): usize {
  if (width <= 8) return <usize>(width - 1);
  const doublings = 31 - clz(width);
  return <usize>min(15, 2 * doublings + 2 + ((width >> (doublings - 1)) & 1));
}

@inline
function hidden(start: usize, end: usize, width: usize, o: usize): v128 {
  const sum = f32x4.add(f32x4.add(v128.load(start + o), v128.load(end + o)), v128.load(width + o));
  return f32x4.pmax(sum, f32x4.splat(0));
}

export function spanHidden(spans: Spans, i: i32, j: i32, to: usize): void {
  const bytes = spans.bytes;
  const start = spans.posts + <usize>i * spans.stride;
  const end = spans.posts + <usize>j * spans.stride + bytes;
  const width = spans.weights + widthRow(j - i) * bytes;
  for (let o: usize = 0; o < bytes; o += 16) v128.store(to + o, hidden(start, end, width, o));
}

/** The hidden vectors of `count` spans of a list, end to end. */
export function spanHiddens(spans: Spans, list: usize, count: i32, to: usize): void {
  for (; count > 0; count--, list += offsetof<Span>(), to += spans.bytes) {
    spanHidden(spans, changetype<Span>(list).start, changetype<Span>(list).end, to);
  }
}

/** Turns each row's scores of `labels` and then `unaries` classes into logs of probabilities. A word has no label. */
export function normalizeLabels(
  list: usize,
  count: i32,
  row: usize,
  stride: usize,
  labels: i32,
  unaries: i32,
): void {
  for (; count > 0; count--, list += offsetof<Span>(), row += stride) {
    const span = changetype<Span>(list);
    if (span.end - span.start > 1) logSoftmax(row, labels);
    logSoftmax(row + ((<usize>labels) << 2), unaries);
  }
}

/** The log odds that a span is a node of the binarised tree. */
function spanScore(spans: Spans, i: i32, j: i32): f32 {
  const bytes = spans.bytes;
  const start = spans.posts + <usize>i * spans.stride;
  const end = spans.posts + <usize>j * spans.stride + bytes;
  const width = spans.weights + widthRow(j - i) * bytes;
  const output = spans.weights + OUTPUT * bytes;
  let a = f32x4.splat(0);
  let b = a;
  for (let o: usize = 0; o < bytes; o += 32) {
    a = f32x4.add(a, f32x4.mul(hidden(start, end, width, o), v128.load(output + o)));
    b = f32x4.add(b, f32x4.mul(hidden(start, end, width, o + 16), v128.load(output + o, 16)));
  }
  return sumLanes(f32x4.add(a, b)) + load<f32>(spans.weights + BIAS * bytes);
}

/** Fills a table of log odds. Words and the whole sentence are in every tree, and get 0. */
export function scoreSpans(spans: Spans, scores: usize): void {
  const n = spans.words;
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j <= n; j++) {
      const score: f32 = j - i == 1 || j - i == n ? 0 : spanScore(spans, i, j);
      store<f32>(scores + ((<usize>(i * (n + 1) + j)) << 2), score);
    }
  }
}

@inline
function add(to: usize, v: v128): void {
  v128.store(to, f32x4.add(v128.load(to), v));
}

/** Passes back `gradient`, which is with respect to a span's hidden vector. */
export function spanBackward(spans: Spans, i: i32, j: i32, gradient: usize): void {
  passBack(spans, i, j, gradient, 1, false);
}

/** Passes back `factor` times `gradient`. With `isScore`, the output vector gets its gradient too. */
@inline
function passBack(spans: Spans, i: i32, j: i32, gradient: usize, factor: f32, isScore: bool): void {
  const bytes = spans.bytes;
  const start = <usize>i * spans.stride;
  const end = <usize>j * spans.stride + bytes;
  const width = widthRow(j - i) * bytes;
  const posts = spans.posts;
  const postGradients = spans.postGradients;
  const widths = spans.weights + width;
  const weightGradients = spans.weightGradients;
  const factors = f32x4.splat(factor);
  for (let o: usize = 0; o < bytes; o += 16) {
    const h = hidden(posts + start, posts + end, widths, o);
    const scaled = f32x4.mul(factors, v128.load(gradient + o));
    const passed = v128.and(scaled, f32x4.gt(h, f32x4.splat(0)));
    add(postGradients + start + o, passed);
    add(postGradients + end + o, passed);
    add(weightGradients + width + o, passed);
    if (isScore) add(weightGradients + OUTPUT * bytes + o, f32x4.mul(factors, h));
  }
}

/**
 * The gradient of the logistic loss over all spans, against a u8 table of the gold ones.
 * Spans that are already right to within `tolerance` are passed over, which is most of them.
 */
export function learnSpans(spans: Spans, gold: usize, tolerance: f32): void {
  const n = spans.words;
  const bias = spans.weightGradients + BIAS * spans.bytes;
  const certain = Mathf.log(tolerance);
  for (let i = 0; i < n; i++) {
    for (let j = i + 2; j <= n && j - i < n; j++) {
      const score = spanScore(spans, i, j);
      const target = <f32>load<u8>(gold + <usize>(i * (n + 1) + j));
      if (target == 0 && score < certain) continue;
      const error = <f32>1 / (1 + Mathf.exp(-score)) - target;
      passBack(spans, i, j, spans.weights + OUTPUT * spans.bytes, error, true);
      store<f32>(bias, load<f32>(bias) + error);
    }
  }
}
