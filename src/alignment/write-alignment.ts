/** An alignment as aligned FASTA or in Clustal's format. */
import { check, isObject, STRINGS } from '../base/check-options.js';

/** The part of an `Alignment` that is written. */
interface NamedRows {
  /** The name of each row. */
  names: readonly string[];
  /** The sequences with their gaps, all of one length. */
  rows: readonly string[];
}

const LINE_WIDTH = 60;

function checked(alignment: NamedRows): NamedRows {
  const areNamed = ({ names, rows }: NamedRows): boolean =>
    [names, rows].every((list) => STRINGS.accepts(list)) && names.length >= rows.length;
  check('the alignment', alignment, {
    expected: 'what align returns, or {names, rows} with a name for each row',
    accepts: (value) => isObject(value) && areNamed(alignment),
  });
  return alignment;
}

function wrapped(row: string): string[] {
  const length = Math.ceil(row.length / LINE_WIDTH);
  return Array.from({ length }, (_, i) => row.slice(i * LINE_WIDTH, (i + 1) * LINE_WIDTH));
}

/** The alignment as aligned FASTA. */
export function toFasta(alignment: NamedRows): string {
  const { names, rows } = checked(alignment);
  return rows.map((row, i) => [`>${names[i]}`, ...wrapped(row), ''].join('\n')).join('');
}

/** Readers of Clustal files end a name at a blank, and join the rows of one name. */
function clustalNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  for (const name of names) {
    const word = name.trim().split(/\s/)[0] || 'sequence';
    let unique = word;
    for (let n = 2; taken.has(unique); n++) unique = `${word}_${n}`;
    taken.add(unique);
  }
  return [...taken];
}

/**
 * The alignment in Clustal's format, with `*` under each column whose residues are all the same.
 */
export function toClustal(alignment: NamedRows): string {
  const { names, rows } = checked(alignment);
  const labels = [...clustalNames(names.slice(0, rows.length)), ''];
  const margin = Math.max(16, ...labels.map((label) => label.length + 4));
  const marks = [...(rows.at(0) ?? '')].map((letter, x) =>
    rows.every((row) => row[x] === letter) ? '*' : ' ',
  );
  const lines = [...rows, marks.join('')].map(wrapped);
  const blocks = lines[0].map((_, block) =>
    labels.map((label, i) => `${label.padEnd(margin)}${lines[i][block]}\n`).join(''),
  );
  return ['CLUSTAL multiple sequence alignment by Espalier\n\n', ...blocks].join('\n');
}
