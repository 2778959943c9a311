/** The splits of PCFG-LING, after Klein and Manning 2003, "Accurate Unlexicalized Parsing". */
import { forEachNode, type Node, type Splits } from './annotate.js';

export const LING: Record<string, number> = {
  least: 100,
  words: 100,
  tagParent: 1,
  inGrand: 1,
  unary: 1,
  unaryTag: 1,
  aux: 1,
  cc: 1,
  poss: 1,
  vp: 1,
  base: 1,
  verb: 1,
  right: 1,
  gapped: 1,
};

const BE = /^(?:be|being|been|am|is|are|was|were|['’](?:m|re|s)|ai)$/;
const HAVE = /^(?:have|having|has|had|['’](?:ve|d))$/;
const FINITE = new Set(['VBZ', 'VBD', 'VBP', 'MD']);

const isWord = (node: Node): boolean => node.children.length === 0;
const hasVerb = (node: Node): boolean =>
  isWord(node) ? /^(?:V|MD)/.test(node.label) : node.inner.includes('+v');

export function linguisticSplits(roots: readonly Node[]): Splits {
  const L = LING;
  const counts = new Map<string, number>();
  for (const root of roots) {
    forEachNode(root, (node) => {
      const key = `${node.label} ${node.word}`;
      if (isWord(node)) counts.set(key, (counts.get(key) ?? 0) + 1);
    });
  }
  const common = new Set(
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, L.words)
      .map(([key]) => key),
  );
  const inner = (node: Node): string => {
    const { label, children, word, tag } = node;
    if (isWord(node)) {
      if (L.aux && label.startsWith('VB') && BE.test(word)) return '=be';
      if (L.aux && label.startsWith('VB') && HAVE.test(word)) return '=have';
      if (L.cc && /^(?:but|&|%)$/.test(word)) return `=${word}`;
      return common.has(`${label} ${word}`) ? `=${word}` : '';
    }
    let marks = '';
    if (L.unary && children.length === 1) marks += '+u';
    if (L.poss && label === 'NP' && tag === 'POS') marks += '+p';
    if (L.vp && (label === 'VP' || (L.vp > 1 && label === 'S')))
      marks += `=${FINITE.has(tag) ? 'F' : /^(?:VB|TO)/.test(tag) ? tag : ''}`;
    if (L.base && label === 'NP' && children.every(isWord)) marks += '+b';
    if (L.verb && children.some(hasVerb)) marks += '+v';
    if (L.right && label === 'NP' && endsInNoun(node)) marks += '+r';
    if (
      L.gapped &&
      label === 'S' &&
      children[node.head].label === 'VP' &&
      !children.slice(0, node.head).some((c) => c.label === 'NP')
    )
      marks += '+g';
    return marks;
  };
  const outer = (node: Node): string[] => {
    const parent = node.parent!;
    if (!isWord(node)) return [parent.label];
    if (!L.tagParent) return [];
    const own =
      parent.label +
      (L.unaryTag && parent.children.length === 1 && /^(?:DT|RB)$/.test(node.label) ? '+u' : '');
    return L.inGrand && node.label === 'IN' ? [own, `${own}^${parent.parent?.label}`] : [own];
  };
  return { inner, outer, least: L.least };
}

function endsInNoun({ children }: Node): boolean {
  const last = children.at(-1);
  return last !== undefined && (last.label === 'NP' || endsInNoun(last));
}
