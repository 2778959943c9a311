/**
 * Max-marginals over unlabelled binary trees: how far the best tree through each span falls short
 * of the best tree of all. Cubic in the length, with no grammar. Tables are f32 [start][words + 1].
 */

@inline
function at(table: usize, n: i32, i: i32, j: i32): usize {
  return table + ((<usize>(i * (n + 1) + j)) << 2);
}

@inline
function raise(to: usize, value: f32): void {
  if (value > load<f32>(to)) store<f32>(to, value);
}

/** `margins` gets values of at most 0, and -Infinity below `-beam`. `inside` is scratch. */
export function bracketMargins(
  scores: usize,
  n: i32,
  beam: f32,
  inside: usize,
  margins: usize,
): void {
  for (let width = 1; width <= n; width++) {
    for (let i = 0, j = width; j <= n; i++, j++) {
      // The lower triangle mirrors the upper, so that both children are read along a row.
      const left = at(inside, n, i, 0);
      const right = at(inside, n, j, 0);
      let best: f32 = width == 1 ? 0 : -Infinity;
      for (let k = (<usize>(i + 1)) << 2; k < (<usize>j) << 2; k += 4) {
        const both = load<f32>(left + k) + load<f32>(right + k);
        if (both > best) best = both;
      }
      best += load<f32>(at(scores, n, i, j));
      store<f32>(at(inside, n, i, j), best);
      store<f32>(at(inside, n, j, i), best);
      store<f32>(at(margins, n, i, j), -Infinity);
    }
  }
  store<f32>(at(margins, n, 0, n), -load<f32>(at(inside, n, 0, n)));
  for (let width = n; width >= 1; width--) {
    for (let i = 0, j = width; j <= n; i++, j++) {
      const outside = load<f32>(at(margins, n, i, j));
      const margin = outside + load<f32>(at(inside, n, i, j));
      store<f32>(at(margins, n, i, j), margin < -beam ? -Infinity : min<f32>(margin, 0));
      if (margin < -beam) continue;
      const above = outside + load<f32>(at(scores, n, i, j));
      for (let k = i + 1; k < j; k++) {
        raise(at(margins, n, i, k), above + load<f32>(at(inside, n, j, k)));
        raise(at(margins, n, k, j), above + load<f32>(at(inside, n, i, k)));
      }
    }
  }
}
