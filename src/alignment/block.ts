/** Some of the sequences, aligned with each other. */
import type { AlignmentProblem } from './problem.js';

export interface Block {
  /** The number of each row's sequence. */
  members: readonly number[];
  /** [column][row] */
  letters: Uint8Array;
}

export function widthOf({ members, letters }: Block): number {
  return letters.length / members.length;
}

export function blockOf(problem: AlignmentProblem, sequence: number): Block {
  return { members: [sequence], letters: problem.sequences[sequence] };
}

/** The rows of these sequences, in this order, without the columns that hold only gaps. */
export function selectRows(
  { gap }: AlignmentProblem,
  block: Block,
  members: readonly number[],
): Block {
  const rowOf = new Map(block.members.map((member, row) => [member, row]));
  const rows = members.map((member) => rowOf.get(member)!);
  const letters = new Uint8Array(widthOf(block) * rows.length);
  let end = 0;
  for (let column = 0; column < block.letters.length; column += block.members.length) {
    let isEmpty = true;
    for (let r = 0; r < rows.length; r++) {
      letters[end + r] = block.letters[column + rows[r]];
      if (letters[end + r] !== gap) isEmpty = false;
    }
    if (!isEmpty) end += rows.length;
  }
  return { members, letters: letters.subarray(0, end) };
}

/** Counts each column's letters first, so the time is linear in the rows. */
export function sumOfPairs({ costs, gap }: AlignmentProblem, { members, letters }: Block): number {
  const counts = new Int32Array(gap + 1);
  const seen = new Uint8Array(gap + 1);
  let sum = 0;
  for (let column = 0; column < letters.length; column += members.length) {
    let distinct = 0;
    for (let at = column; at < column + members.length; at++) {
      if (counts[letters[at]]++ === 0) seen[distinct++] = letters[at];
    }
    while (distinct > 0) {
      const x = seen[--distinct];
      let against = ((counts[x] - 1) / 2) * costs[x * (gap + 1) + x];
      for (let i = 0; i < distinct; i++)
        against += counts[seen[i]] * costs[x * (gap + 1) + seen[i]];
      sum += counts[x] * against;
      counts[x] = 0;
    }
  }
  return sum;
}

/** The gapped strings, in the order of the sequences. */
export function rowsOf({ alphabet }: AlignmentProblem, block: Block): string[] {
  const { members, letters } = block;
  const codes = Array.from({ length: alphabet.length }, (_, letter) => alphabet.charCodeAt(letter));
  const row = new Uint16Array(widthOf(block));
  const decoder = new TextDecoder('utf-16le');
  const rows = members.map(() => '');
  members.forEach((member, r) => {
    for (let x = 0; x < row.length; x++) row[x] = codes[letters[x * members.length + r]];
    rows[member] = decoder.decode(row);
  });
  return rows;
}
