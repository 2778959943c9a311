/**
 * Attaches punctuation once the words have their tree, by UD's four rules: a mark between conjuncts
 * goes with the next one; one beside a dependent unit goes with that unit; a pair goes with the head
 * of what it encloses; and each goes as high as it can without crossing an arc.
 */
import { isListed } from './lists.js';
import { attach, type Word } from './nodes.js';

/** The first and the last position of a word's subtree, and how deep the word lies. */
interface Extent {
  first: number;
  last: number;
  depth: number;
}

/** The head of what a pair encloses is looked for among so many words, which keeps the time linear. */
const MOST_ENCLOSED = 250;
const CLOSERS = new Map(Object.entries({ '-LRB-': '-RRB-', '``': "''" }));

function extentsOf(words: readonly Word[], root: Word): Extent[] {
  const extents: Extent[] = [];
  for (let i = 0; i < words.length; i++) extents.push({ first: i, last: i, depth: 0 });
  const order = [root];
  for (const word of order) {
    for (const dependent of word.dependents) {
      extents[dependent.position].depth = extents[word.position].depth + 1;
      order.push(dependent);
    }
  }
  for (const { position, governor } of order.reverse()) {
    if (!governor) continue;
    const above = extents[governor.position];
    above.first = Math.min(above.first, extents[position].first);
    above.last = Math.max(above.last, extents[position].last);
  }
  return extents;
}

/** Brackets and quotation marks that match. Taggers confuse the two straight quotes, so those alternate. */
function pairsOf(words: readonly Word[]): [Word, Word][] {
  const pairs: [Word, Word][] = [];
  const open: Word[] = [];
  for (const word of words) {
    if (!word.isPunctuation) continue;
    const top = open.at(-1);
    if (top && (CLOSERS.get(top.tag) === word.tag || (top.form === '"' && word.form === '"')))
      pairs.push([open.pop()!, word]);
    else if (CLOSERS.has(word.tag) || word.form === '"') open.push(word);
  }
  return pairs;
}

export function attachPunctuation(words: readonly Word[], root: Word): void {
  const extents = extentsOf(words, root);
  const isWord = (word: Word): boolean => !word.isPunctuation || word === root;
  const governors = new Map<Word, Word>();
  for (const [opening, closing] of pairsOf(words)) {
    const inside = words
      .slice(opening.position + 1, Math.min(closing.position, opening.position + MOST_ENCLOSED))
      .filter(isWord);
    if (inside.length === 0) continue;
    const head = inside.reduce((a, b) =>
      extents[b.position].depth < extents[a.position].depth ? b : a,
    );
    governors.set(opening, head).set(closing, head);
  }

  /** The highest word over this neighbour of the mark whose subtree lies on that side of it. */
  const unit = (neighbour: Word, mark: Word): Word | undefined => {
    let found: Word | undefined;
    for (let word: Word | undefined = neighbour; word; word = word.governor) {
      const { first, last } = extents[word.position];
      if (first < mark.position && mark.position < last) break;
      found = word;
    }
    return found;
  };
  const isMarkAt = (position: number): boolean => isListed('separators', words[position]?.form);
  const between = (left: Word, mark: Word, right: Word): Word => {
    const [before, after] = [unit(left, mark), unit(right, mark)];
    if (!before || !after) return before ?? after ?? left;
    if (after.governor!.position < mark.position) return after;
    const isEnclosed =
      isMarkAt(extents[after.position].last + 1) && !isMarkAt(extents[before.position].first - 1);
    return isEnclosed && /^[nc]subj/.test(before.relation) ? after : before;
  };

  let left: Word | undefined;
  let marks: Word[] = [];
  const settle = (right?: Word): void => {
    for (const mark of marks) {
      attach(
        mark,
        governors.get(mark) ?? (left && right ? between(left, mark, right) : root),
        'punct',
      );
    }
    [left, marks] = [right, []];
  };
  for (const word of words) {
    if (isWord(word)) settle(word);
    else marks.push(word);
  }
  settle();
}
