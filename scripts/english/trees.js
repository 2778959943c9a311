/**
 * The bundled model's training trees: MASC, a share of CRAFT, and respellings of both, so that the
 * model also knows English as other treebanks and careless writers set it down.
 */
import { join } from 'node:path';
import { readTreebank } from '../../dist/index.js';
import { uniformAt } from '../../dist/base/random.js';
import { isLeaf, leaf, leaves, phrase } from '../../dist/tree/tree.js';

function mapWords(tree, change) {
  if (isLeaf(tree)) return leaf(tree.label, change(tree.word));
  return phrase(
    tree.label,
    tree.children.map((child) => mapWords(child, change)),
  );
}

/** MASC writes some characters as codes. */
function decode(word) {
  return word.replaceAll('$$', '/').replaceAll('XTILDE', '~').replaceAll('RSQUO', "'");
}

/** CRAFT's labels for the parts of an article, as MASC would have them. */
function withoutArticleLabels(tree) {
  if (isLeaf(tree)) return tree;
  const children = tree.children.map(withoutArticleLabels);
  if (tree.label === 'CIT') return phrase('REF', children);
  if (!['CAPTION', 'HEADING', 'TITLE'].includes(tree.label)) return phrase(tree.label, children);
  const [first, ...rest] = children;
  if (isLeaf(first) || !rest.every(isLeaf)) return phrase('FRAG', children);
  return phrase(first.label, [...first.children, ...rest]);
}

const isHyphen = (node) => node?.label === 'HYPH' && node.word === '-';

/** The one word that a phrase amounts to, if it is only words with hyphens between them. */
function asCompound(node) {
  const parts = leaves(node);
  const alternates = parts.every((part, i) => isHyphen(part) === (i % 2 === 1));
  if (!alternates || parts.length % 2 === 0) return null;
  return leaf(parts.at(-1).label, parts.map((part) => part.word).join(''));
}

/** `well - known` as one word, which is how the first Penn guidelines and most tokenizers have it. */
function joinHyphens(tree) {
  if (isLeaf(tree)) return tree;
  const isNominal = tree.label === 'NP' || tree.label === 'NML';
  const nodes = [...tree.children];
  const children = [];
  for (let i = 0; i < nodes.length; i++) {
    let end = i;
    while (isHyphen(nodes[end + 1]) && nodes[end + 2]) end += 2;
    const isModifier = isNominal && /^(NN|JJ|NML)/.test(nodes[end + 1]?.label ?? '');
    const joins = end > i || (isModifier && leaves(nodes[i]).some(isHyphen));
    const word = joins && asCompound(phrase('', nodes.slice(i, end + 1)));
    if (!word) children.push(joinHyphens(nodes[i]));
    else {
      const isAdjective = tree.label === 'ADJP' || (isModifier && word.label !== 'NNP');
      children.push(isAdjective ? leaf('JJ', word.word) : word);
      i = end;
    }
  }
  return phrase(tree.label, children);
}

function withoutFinalStop(tree) {
  const [top] = tree.children;
  if (tree.children.length > 1 || top.children.length < 3) return tree;
  if (top.children.at(-1).label !== '.') return tree;
  return phrase(tree.label, [phrase(top.label, top.children.slice(0, -1))]);
}

/** Each respelling, and the share of the trees that get it. */
const RESPELLINGS = [
  [(tree) => mapWords(tree, decode), 0.6],
  [joinHyphens, 0.4],
  [(tree) => mapWords(tree, (word) => word.toLowerCase()), 0.03],
  [withoutFinalStop, 0.03],
];

export async function englishTrees(treebanks, craftShare) {
  const masc = await readTreebank(join(treebanks, 'masc/train.mrg'));
  const craft = await readTreebank(join(treebanks, 'craft/train.mrg'));
  const chosen = craft.filter((_, i) => uniformAt(0, i) < craftShare).map(withoutArticleLabels);
  return [...masc, ...chosen].map((tree, i) =>
    RESPELLINGS.reduce(
      (current, [respell, share], r) => (uniformAt(r + 1, i) < share ? respell(current) : current),
      tree,
    ),
  );
}
