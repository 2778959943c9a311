/** Tree editing, with its arguments checked. */
import { check, checkOptions, ofType } from '../base/check-options.js';
import { Editor, type EditOptions } from '../edit/editor.js';
import type { Tree } from '../tree/tree.js';
import { MAX_STEPS } from './grep.js';
import { mapEach, treeOf, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

export type { EditOptions };

/**
 * Applies a Tsurgeon script, and returns a result for each tree: the very same object if nothing
 * changed, null if nothing is left, or else a new tree. The trees that are given are never changed.
 * A bad script is refused even if there are none, and a rule that would never end is an error.
 */
export function edit(
  script: string,
  trees: TreeLike | Iterable<TreeLike>,
  options: EditOptions = {},
): (Tree | null)[] {
  check('the script', script, ofType('string'));
  checkOptions<Omit<EditOptions, 'macrosFile'>>(options, {
    file: ofType('string'),
    macros: ofType('string'),
    maxSteps: MAX_STEPS,
    ...HEAD_OPTION_RULES,
  });
  const editor = new Editor(script, options);
  const edited = mapEach(trees, (one: TreeLike, index) => {
    return editor.edit(treeOf('each thing edited', one), `the tree at index ${index}`).tree;
  });
  if (editor.warning) options.onWarning?.(editor.warning);
  return edited;
}
