/** The list of a sentence's best trees, each told by how it differs from the first. */
import { treeOfAlternative } from '../draw/draw.js';
import type { Sentence } from '../api/sentence.js';
import { isLeaf, type Tree } from '../tree/tree.js';
import { byId, make, note } from './dom.js';

interface LabelledSpan {
  /** The phrase's. */
  label: string;
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
}

/** How many gained brackets are named, and how many lost ones. */
const NAMED = 2;

function bracketsOf(tree: Tree, start = 0, found: LabelledSpan[] = []): LabelledSpan[] {
  const bracket = { label: tree.label, start, end: start + Number(isLeaf(tree)) };
  found.push(bracket);
  for (const child of tree.children) {
    const place = found.length;
    bracket.end = bracketsOf(child, bracket.end, found)[place].end;
  }
  return found;
}

/** A bracket that stands twice in `some` and once in `others` is left once. */
function without(some: LabelledSpan[], others: LabelledSpan[]): LabelledSpan[] {
  const keyOf = ({ label, start, end }: LabelledSpan): string => `${start} ${end} ${label}`;
  const keys = others.map(keyOf);
  return some.filter((bracket) => {
    const place = keys.indexOf(keyOf(bracket));
    if (place >= 0) keys.splice(place, 1);
    return place < 0;
  });
}

export function wordsOver({ tokens }: Sentence, start: number, end: number): string {
  const words = tokens.slice(start, end).map(({ text }) => text);
  return (words.length > 5 ? [...words.slice(0, 2), '…', ...words.slice(-2)] : words).join(' ');
}

function difference(sentence: Sentence, tree: Tree): (Node | string)[] {
  const [best, own] = [sentence.tree, tree].map((one) => bracketsOf(one));
  const lines = (tag: 'ins' | 'del', brackets: LabelledSpan[]): HTMLElement[] =>
    brackets.slice(0, NAMED).map(({ label, start, end }, i) => {
      const more = i === NAMED - 1 && brackets.length > NAMED ? ` +${brackets.length - NAMED}` : '';
      const words = make('bdi', {}, wordsOver(sentence, start, end));
      return make(tag, {}, make('b', {}, label), ' ', words, more);
    });
  const gained = without(own, best);
  // A new label over a span says enough of the old one.
  const lost = without(best, own).filter(
    ({ start, end }) => !gained.some((other) => other.start === start && other.end === end),
  );
  const changes = [...lines('ins', gained), ...lines('del', lost)];
  return changes.length > 0 ? changes : ['The same brackets in another order'];
}

export function showAlternatives(
  sentence: Sentence | undefined,
  choose: (tree: Tree) => void,
): void {
  const rows = sentence?.kbest?.map(({ brackets, score }, i) => {
    const tree = i === 0 ? sentence.tree : treeOfAlternative(sentence, brackets);
    const onchange = (): void => choose(tree);
    return make(
      'label',
      {},
      make('input', { type: 'radio', name: 'alternative', checked: i === 0, onchange }),
      make('span', {}, ...(i === 0 ? ['The best tree'] : difference(sentence, tree))),
      make('span', { className: 'note', title: 'Score' }, score.toFixed(1).replace('-', '−')),
    );
  });
  const none = sentence ? [note('A lexicalized model gives its best tree only.')] : [];
  byId('alternatives').replaceChildren(...(rows ?? none));
}
