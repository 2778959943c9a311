/** Tells trees that someone has typed or pasted, in round or square brackets, from prose. */
import { recognizeInput } from './recognize-input.js';

/** A bracket that opens another at once, or that has a label in capitals: no aside in prose. */
const BRACKETS = /^\([^()\s]*\s*\(|^\([^()\sa-z]+\s.*\)$/s;

/** The text in round brackets, if it is trees in round or in square ones. Its lines stay as they are. */
export function asRoundBrackets(text: string): string | undefined {
  if (BRACKETS.test(text.trim())) return text;
  // LaTeX's qtree puts a command before each tree, and a dot before each label.
  const square = text.replace(/^[ \t]*\\Tree(?=\s*\[)/gm, '');
  if (!/^\[.*\]$/s.test(square.trim())) return undefined;
  const round = square
    .replaceAll('(', '-LRB-')
    .replaceAll(')', '-RRB-')
    .replace(/\[(?:\.(?=\p{L}))?/gu, '(')
    .replaceAll(']', ')');
  const isTree = recognizeInput(square, true) === 'square-brackets' || BRACKETS.test(round.trim());
  return isTree ? round : undefined;
}
