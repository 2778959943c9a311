/** A tree's words on one line, alone or as `word/TAG`. */
import { leaves, type Tree } from '../../tree/tree.js';
import type { Writer } from './writer.js';

export const tokens: Writer = { tree: ({ tree }) => fields(tree, false) };

export const tagged: Writer = { tree: ({ tree }) => fields(tree, true) };

/** A word of TIGER-XML may hold a space, and must stay one field. */
function fields(tree: Tree, withTags: boolean): string {
  return leaves(tree)
    .map(({ word, label }) => (withTags && label ? `${word}/${label}` : word))
    .map((field) => field.replace(/[ \t-\r]/g, '\u00a0'))
    .join(' ');
}
