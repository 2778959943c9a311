/** Tree search, with its arguments checked and a text for each match. */
import { TreeSearch, type GrepOptions, type Match, type MatchedNode } from '../query/grep.js';
import type { Tree } from '../tree/tree.js';
import { check, checkOptions, ofType, wholeNumber } from '../base/check-options.js';
import { nodeText, typedIn } from './phrases.js';
import { givenTree, mapEach, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

export type { GrepOptions, Match, MatchedNode };

/** @internal */
export const MAX_STEPS = wholeNumber(1, Number.MAX_SAFE_INTEGER);

/**
 * The nodes that match a Tregex pattern, tree by tree, each before those inside it. The trees are
 * searched as they are. A bad pattern is refused even if there are none.
 */
export function grep<T extends Tree>(
  pattern: string,
  trees: TreeLike<T> | Iterable<TreeLike<T>>,
  options: GrepOptions = {},
): Match<T>[] {
  check('the pattern', pattern, ofType('string'));
  checkOptions(options, { all: ofType('boolean'), maxSteps: MAX_STEPS, ...HEAD_OPTION_RULES });
  const search = new TreeSearch(pattern, options);
  const matches = mapEach(trees, (one: TreeLike<T>, index) => {
    const found = search.find(givenTree('each thing searched', one), index);
    const sentence = typedIn(one);
    // With `all`, one node can be in very many matches.
    const texts = new Map<Tree, string>();
    const addText = (named: MatchedNode): void => {
      named.text = texts.get(named.node) ?? nodeText(named.node, sentence);
      if (options.all) texts.set(named.node, named.text);
    };
    for (const match of found) {
      addText(match);
      for (const name in match.names) addText(match.names[name]);
    }
    return found;
  });
  if (search.warning) options.onWarning?.(search.warning);
  return matches.flat();
}
