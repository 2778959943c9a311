/** FASTA as people save it. */
import { check, ofType } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';

/** One sequence of a FASTA file. */
export interface Sequence {
  /** The header line, without its `>`. */
  name: string;
  /** Its letters. */
  residues: string;
  /** The file that it came from, for messages. */
  file?: string;
  /** The line of its header, for messages. */
  line?: number;
}

export const MOST_SEQUENCES = 1000;
export const MOST_RESIDUES = 30_000;
/** Of a sequence as written, with its gaps and position numbers. Reading stops past it. */
const MOST_CHARACTERS = 2_000_000;

/** Capitals, without gaps, blanks, position numbers or a closing stop sign. */
export function bareResidues(text: string): string {
  const letters = text.replace(/[-.~\s\d\u200b\u2013]+/g, '');
  let end = letters.length;
  while (letters[end - 1] === '*') end--;
  return letters.slice(0, end).replace(/[a-z]+/g, (lower) => lower.toUpperCase());
}

/**
 * The sequences of a FASTA text. Lines that start with `;` or `#` are comments. `file` is what
 * messages call the text.
 */
export function readFasta(text: string, options?: { file?: string }): Sequence[] {
  check('the text', text, ofType('string'));
  const file = options?.file;
  const sequences: Sequence[] = [];
  let line = 0;
  for (const [raw] of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    const content = raw.trim();
    line++;
    if (content === '' || content[0] === ';' || content[0] === '#') continue;
    const open = sequences.at(-1);
    if (content[0] === '>') {
      if (sequences.length === MOST_SEQUENCES) {
        const reason = `there are more sequences than the limit of ${MOST_SEQUENCES}`;
        throw new EspalierError('too-large', reason, { file, line });
      }
      sequences.push({ name: content.slice(1).trim(), residues: '', file, line });
    } else if (open) {
      if ((open.residues += content).length <= MOST_CHARACTERS) continue;
      const reason = `"${open.name}" is far longer than the limit of ${MOST_RESIDUES} residues`;
      throw new EspalierError('too-large', reason, { file, line: open.line });
    } else {
      const reason = 'this is not FASTA: a line such as ">name" must stand before each sequence';
      throw new EspalierError('bad-file', reason, { file, line });
    }
  }
  if (sequences.length === 0) throw new EspalierError('bad-file', 'there is no sequence', { file });
  for (const sequence of sequences) {
    sequence.residues = bareResidues(sequence.residues);
    if (sequence.residues === '') {
      const reason = `the sequence "${sequence.name}" has no residues`;
      throw new EspalierError('bad-file', reason, { file, line: sequence.line });
    }
  }
  return sequences;
}
