/**
 * Dependencies in CoNLL-U. Each function returns a sentence's lines, all ended; the caller adds the
 * blank line.
 */
import { leaves, type Tree } from '../tree/tree.js';

export interface TaggedWord {
  /** Its FORM. */
  text: string;
  /** Its XPOS. */
  tag: string;
  /** Its offset in the input. */
  start?: number;
  /** The offset after it. If the next word starts there, no space follows this one. */
  end?: number;
}

/** A word's head, from 1 or 0 for the root: alone, or with its labels in Universal Dependencies. */
export type Arc = number | { upos: string; head: number; relation: string };

/** The places of the fields that a parse fills. */
const [UPOS, XPOS, HEAD] = [3, 4, 6];

/** As the format demands: in NFC, not empty, and with no tab, line break or outer or doubled space. */
export function conlluField(text: string): string {
  if (/^[!-~]+$/.test(text)) return text;
  // A word that a hyphen divided at the end of a line is still one word.
  const joined = text.replace(/(?<=\p{L}[-\u00ad\u2010\u2011])\s*[\r\n]\s*/gu, '');
  // eslint-disable-next-line no-control-regex -- UD's validator takes these for spaces too.
  const spaced = joined.replace(/[\t-\r\x1c-\x1f\x85\u2028\u2029]/g, ' ');
  return (
    spaced
      .replace(/\s{2,}/g, ' ')
      .trim()
      .normalize() || '_'
  );
}

/** Only FORM, LEMMA and MISC may hold a space at all. */
function unspacedField(text: string): string {
  return conlluField(text).replace(/\s/g, '_');
}

export function comment(name: string, text: string): string {
  return `# ${name} = ${text.replace(/[\n\r]/g, ' ').normalize()}\n`;
}

/** A block that has an id keeps its own. */
export function withSentenceId(block: string, id: string): string {
  return /^#\s*sent_id\s*=/m.test(block) ? block : comment('sent_id', unspacedField(id)) + block;
}

/** UD demands the comment `text`, which a block that was read as CoNLL-U may lack. */
export function withText(block: string): string {
  if (/^#\s*text\s*=/m.test(block)) return block;
  let [text, covered] = ['', 0];
  for (const [row] of block.matchAll(/^\d.*/gm)) {
    const fields = row.split('\t');
    const [first, last = first] = fields[0].split('-').map(Number);
    if (first <= covered) continue;
    covered = last;
    text += fields[1] + (fields[9].split('|').includes('SpaceAfter=No') ? '' : ' ');
  }
  return block.replace(/^(?=\d)/m, () => comment('text', text.trimEnd()));
}

/** HEAD, DEPREL and DEPS. */
function attachment(arc: Arc): string {
  if (typeof arc !== 'number') return `${arc.head}\t${arc.relation}\t_`;
  return `${arc}\t${arc === 0 ? 'root' : 'dep'}\t_`;
}

const uposOf = (arc: Arc): string => (typeof arc === 'number' ? '_' : arc.upos);

/** The format has no sentence without words, so that gives no lines. */
export function wordsToConllu(words: readonly TaggedWord[], arcs: readonly Arc[]): string {
  if (words.length === 0) return '';
  let text = '';
  const lines = words.map((word, i) => {
    const touches = word.end !== undefined && word.end === words.at(i + 1)?.start;
    const form = conlluField(word.text);
    text += form + (touches ? '' : ' ');
    const misc = touches ? 'SpaceAfter=No' : '_';
    const tags = `${uposOf(arcs[i])}\t${unspacedField(word.tag)}`;
    return `${i + 1}\t${form}\t_\t${tags}\t_\t${attachment(arcs[i])}\t${misc}`;
  });
  return comment('text', text.slice(0, -1)) + lines.join('\n') + '\n';
}

/** Penn's names for round brackets become the brackets again. */
export function taggedWords(tree: Tree): TaggedWord[] {
  return leaves(tree).map(({ word, label }) => ({
    text: word.replaceAll('-LRB-', '(').replaceAll('-RRB-', ')'),
    tag: label,
  }));
}

/**
 * A block that was read as CoNLL-U, with tags where it had none, and with new arcs and any UPOS of theirs.
 * Everything else stays, but for the empty nodes, which belong to the dependencies that are replaced.
 */
export function fillConllu(
  block: string,
  words: readonly TaggedWord[],
  arcs: readonly Arc[],
): string {
  const lines = block.normalize().split(/\r?\n/);
  const comments = lines.filter((line) => line.startsWith('#'));
  const rows = lines.filter((line) => !line.startsWith('#') && !/^\d+\.\d+\t/.test(line));
  const filled = rows.map((line) => {
    const fields = line.split('\t').slice(0, 10).map(conlluField);
    if (!/^\d+\t/.test(line)) return fields.join('\t');
    const i = Number(fields[0]) - 1;
    if (fields[XPOS] === '_') fields[XPOS] = unspacedField(words.at(i)?.tag ?? '');
    // A refused sentence has only X to offer.
    if (fields[UPOS] === '_' || (words.length > 0 && uposOf(arcs[i]) !== '_'))
      fields[UPOS] = uposOf(arcs[i]);
    fields.splice(HEAD, 3, attachment(arcs[i]));
    return fields.join('\t');
  });
  return [...comments, ...filled, ''].join('\n');
}
