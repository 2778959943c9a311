/**
 * The splits of PCFG-LING, after Klein and Manning 2003, "Accurate Unlexicalized Parsing". Those
 * that name Penn Treebank labels do nothing in a treebank that lacks them. Chosen on masc/dev.
 */
import { forEachNode, type AnnotatedNode, type Splits } from './annotate.js';

/** A node is marked with its parent only where that pair occurs this often. */
const LEAST_WITH_PARENT = 100;

/** So many of the commonest pairs of tag and word get a tag state of their own. */
const COMMON_WORDS = 300;

const BE = /^(?:be|being|been|am|is|are|was|were|['’](?:m|re|s)|ai)$/;
const HAVE = /^(?:have|having|has|had|['’](?:ve|d))$/;
const FINITE = new Set(['VBZ', 'VBD', 'VBP', 'MD']);
const HAS_VERB = '+v';

const isWord = (node: AnnotatedNode): boolean => node.children.length === 0;
const mark = (applies: boolean, text: string): string => (applies ? text : '');

function hasVerb(node: AnnotatedNode): boolean {
  return isWord(node) ? /^(?:V|MD)/.test(node.label) : node.inner.includes(HAS_VERB);
}

function endsInNoun({ children }: AnnotatedNode): boolean {
  const last = children.at(-1);
  return last !== undefined && (last.label === 'NP' || endsInNoun(last));
}

function verbForm({ tag }: AnnotatedNode): string {
  return FINITE.has(tag) ? '=F' : mark(/^(?:VB|TO)/.test(tag), `=${tag}`);
}

function lacksSubject({ children, head }: AnnotatedNode): boolean {
  return children[head].label === 'VP' && !children.slice(0, head).some((c) => c.label === 'NP');
}

function nounMarks(node: AnnotatedNode): string {
  return (
    mark(node.tag === 'POS' || node.tag === 'PRP', `=${node.tag}`) +
    mark(node.children.every(isWord), '+base') +
    mark(endsInNoun(node), '+right')
  );
}

const MARKS_BY_LABEL = new Map<string, (node: AnnotatedNode) => string>([
  ['NP', nounMarks],
  ['VP', verbForm],
  ['S', (node) => verbForm(node) + mark(lacksSubject(node), '+gapped')],
  ['PP', ({ word }) => mark(word === 'of', '=of')],
]);

function phraseMarks(node: AnnotatedNode): string {
  const { label, children } = node;
  const own = MARKS_BY_LABEL.get(label)?.(node) ?? '';
  return own + mark(children.length === 1, '+u') + mark(children.some(hasVerb), HAS_VERB);
}

function tagMarks({ label, word }: AnnotatedNode, common: ReadonlySet<string>): string {
  if (label.startsWith('VB') && BE.test(word)) return '=be';
  if (label.startsWith('VB') && HAVE.test(word)) return '=have';
  return mark(/^(?:but|&|%)$/.test(word) || common.has(`${label} ${word}`), `=${word}`);
}

/** Every node has its parent; a lone determiner or adverb says so, and IN has its grandparent. */
function places(node: AnnotatedNode): string[] {
  const { label, children, parent } = node.parent!;
  if (!isWord(node)) return [label];
  const own = label + mark(children.length === 1 && /^(?:DT|RB)$/.test(node.label), '+u');
  return node.label === 'IN' ? [own, `${own}^${parent?.label}`] : [own];
}

function commonWords(roots: readonly AnnotatedNode[]): Set<string> {
  const counts = new Map<string, number>();
  const count = (node: AnnotatedNode): void => {
    if (!isWord(node)) return;
    const key = `${node.label} ${node.word}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  };
  for (const root of roots) forEachNode(root, count);
  const ranked = [...counts].sort((a, b) => b[1] - a[1]).slice(0, COMMON_WORDS);
  return new Set(ranked.map(([key]) => key));
}

export function linguisticSplits(roots: readonly AnnotatedNode[]): Splits {
  const common = commonWords(roots);
  return {
    inner: (node) => (isWord(node) ? tagMarks(node, common) : phraseMarks(node)),
    outer: places,
    least: LEAST_WITH_PARENT,
  };
}
