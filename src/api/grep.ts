/** Tree search, with its arguments checked and a text for each match. */
import { TreeSearch, type FoundNode, type GrepOptions } from '../query/grep.js';
import type { Tree } from '../tree/tree.js';
import { check, checkOptions, ofType, wholeNumber } from '../base/check-options.js';
import { nodeText, typedIn } from './phrases.js';
import { givenTree, mapEach, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

export type { GrepOptions };

/** A node that a pattern matched, with its place and its text. */
export interface MatchedNode<T extends Tree = Tree> extends FoundNode<T> {
  /** What `textOf` gives for the node: exactly as typed, if a sentence was searched. */
  text: string;
}

/** One match of a pattern: the node of its first part, and whatever it names. */
export interface Match<T extends Tree = Tree> extends MatchedNode<T> {
  /** Which of the trees it is in, from 0. */
  index: number;
  /** The nodes that the pattern names. One in an alternative or option not taken is absent. */
  names: Record<string, MatchedNode<T>>;
  /** The texts of the pattern's variables. */
  variables: Record<string, string>;
}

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
    const addText = (named: FoundNode & { text?: string }): void => {
      named.text = texts.get(named.node) ?? nodeText(named.node, sentence);
      if (options.all) texts.set(named.node, named.text);
    };
    for (const match of found) {
      addText(match);
      for (const name in match.names) addText(match.names[name]);
    }
    return found as Match<T>[];
  });
  if (search.warning) options.onWarning?.(search.warning);
  return matches.flat();
}
