/** FASTA as people save it. */
import { EspalierError } from '../errors.js';

export interface Sequence {
  /** The header line, without its `>`. */
  name: string;
  residues: string;
  /** Where the header stands, for messages. */
  file?: string;
  line?: number;
}

/** Capitals, without gaps, blanks, position numbers or a closing stop sign. */
export function bareResidues(text: string): string {
  const letters = text.replace(/[-.~\s\d\u200b\u2013]+/g, '');
  let end = letters.length;
  while (letters[end - 1] === '*') end--;
  return letters.slice(0, end).replace(/[a-z]+/g, (lower) => lower.toUpperCase());
}

/** Lines that start with `;` or `#` are comments. `file` is what messages call the text. */
export function readFasta(text: string, { file }: { file?: string } = {}): Sequence[] {
  const sequences: Sequence[] = [];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const [content, line] = [raw.trim(), index + 1];
    if (content === '' || content[0] === ';' || content[0] === '#') continue;
    const open = sequences.at(-1);
    if (content[0] === '>') {
      sequences.push({ name: content.slice(1).trim(), residues: '', file, line });
    } else if (open) {
      open.residues += content;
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
