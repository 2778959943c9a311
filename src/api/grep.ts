/** Tree search, with its arguments checked. */
import { EspalierError } from '../base/errors.js';
import { TreeSearch, type GrepOptions, type Match, type MatchedNode } from '../query/grep.js';
import type { Tree } from '../tree/tree.js';
import { check, checkOptions, isObject, ofType, wholeNumber } from '../base/check-options.js';
import { HEAD_OPTION_RULES, TREES } from './trees.js';

export type { GrepOptions, Match, MatchedNode };

/** @internal */
export const MAX_STEPS = wholeNumber(1, Number.MAX_SAFE_INTEGER);

/**
 * The nodes that match a Tregex pattern, tree by tree, each before those inside it. The trees are
 * searched as they are. A bad pattern is refused even if there are none.
 */
export function grep<T extends Tree>(
  pattern: string,
  trees: T | Iterable<T>,
  options: GrepOptions = {},
): Match<T>[] {
  check('the pattern', pattern, ofType('string'));
  checkOptions(options, { all: ofType('boolean'), maxSteps: MAX_STEPS, ...HEAD_OPTION_RULES });
  const search = new TreeSearch(pattern, options);
  const matches: Match<T>[][] = [];
  for (const tree of isObject(trees) && Symbol.iterator in trees ? trees : [trees]) {
    const index = matches.length;
    check('each thing searched', tree, {
      expected: 'a tree',
      accepts: (one) => TREES.accepts([one]),
    });
    try {
      matches.push(search.find(tree as T, index));
    } catch (error) {
      throw error instanceof EspalierError ? error.at({ index }) : error;
    }
  }
  if (search.warning) options.onWarning?.(search.warning);
  return matches.flat();
}
