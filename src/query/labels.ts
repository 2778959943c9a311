/** Labels and words as a pattern sees them, which is as Tregex does. */

const ESCAPED = /-[LR]RB-|\\[*/]/;
const MARKS = '-=|#^~_[';

/** A word with the escapes of the Penn Treebank undone: `-LRB-`, `-RRB-`, `\/` and `\*`. */
export function plainWord(word: string): string {
  if (word.length < 2 || !ESCAPED.test(word)) return word;
  return word
    .replaceAll('-LRB-', '(')
    .replaceAll('-RRB-', ')')
    .replace(/\\([*/])/g, '$1');
}

/**
 * What `@` compares: the label up to its first mark of annotation. A mark that opens the label
 * belongs to it, and so does its partner, as in `-NONE-`. More marks count here than in cleaning.
 */
export function basicCategory(label: string): string {
  let opening = label[0];
  for (let i = 1; i < label.length; i++) {
    const character = label[i];
    if ((character >= 'A' && character <= 'Z') || !MARKS.includes(character)) continue;
    if (character !== opening || i === 1) return label.slice(0, i);
    opening = '';
  }
  return label;
}
