/** The limit on a tree's depth, which lets the code that walks trees recurse safely. */

import { EspalierError } from '../base/errors.js';

/** The most levels of brackets below the root. */
export const MAX_DEPTH = 1000;

export const TOO_DEEP = `the tree is nested more than ${MAX_DEPTH} levels deep, which is the limit`;

/** Refuses a node that lies `depth` levels below the root, if that is past the limit. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new EspalierError('too-large', TOO_DEEP);
}
