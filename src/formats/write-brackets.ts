/** Trees to Penn brackets. Whatever its words hold, a tree reads back in the same shape. */

import { EspalierError } from '../base/errors.js';
import { checkDepth } from '../tree/nesting.js';
import { isLeaf, type Tree } from '../tree/tree.js';

/** The tree on one line. */
export function toBrackets(tree: Tree): string {
  return write(tree, 0, false);
}

/** The tree indented, a phrase a line; a phrase that holds only words stays on one line. */
export function toPretty(tree: Tree): string {
  return write(tree, 0, true);
}

/** A word or label as it is written: brackets by their Penn names, spaces as no-break spaces. */
export function escapeAtom(text: string): string {
  if (!/[() \t-\r]/.test(text)) return text;
  return text
    .replaceAll('(', '-LRB-')
    .replaceAll(')', '-RRB-')
    .replace(/[ \t-\r]/g, '\u00a0');
}

function write(node: Tree, depth: number, pretty: boolean): string {
  checkDepth(depth);
  let text = '(' + escapeAtom(node.label);
  if (isLeaf(node)) return `${text} ${writeWord(node.word)})`;

  const { children } = node;
  const gap = pretty && !children.every(isLeaf) ? '\n' + '  '.repeat(depth + 1) : ' ';
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    // A bare word needs brackets of its own where it would be read as its parent's word or label.
    const ambiguous = i === 0 && (children.length === 1 || node.label === '');
    const bare = isLeaf(child) && child.label === '' && !ambiguous;
    text += gap + (bare ? writeWord(child.word) : write(child, depth + 1, pretty));
  }
  return text + ')';
}

function writeWord(word: string): string {
  if (word === '') throw new EspalierError('bad-token', 'an empty word cannot be written');
  return escapeAtom(word);
}
