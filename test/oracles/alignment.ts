/** Sum-of-pairs alignment by the full dynamic program, straight from its definition. */
import fc from 'fast-check';

export type PairCost = (x: string, y: string) => number;

export function columnCost(column: string[], cost: PairCost): number {
  return column.reduce(
    (sum, x, i) => sum + column.slice(0, i).reduce((s, y) => s + cost(x, y), 0),
    0,
  );
}

export function costOfRows(rows: string[], cost: PairCost): number {
  return [...rows[0]].reduce(
    (sum, _, x) =>
      sum +
      columnCost(
        rows.map((row) => row[x]),
        cost,
      ),
    0,
  );
}

/** The cheapest alignment of what follows any positions. */
export function completions(sequences: string[], cost: PairCost): (node: number[]) => number {
  const known = new Map([[sequences.map(({ length }) => length).join(), 0]]);
  const columns = new Map<string, number>();
  return function from(node) {
    let best = known.get(node.join());
    if (best !== undefined) return best;
    best = Infinity;
    for (let move = 1; move < 1 << node.length; move++) {
      const column = node.map((at, s) => ((move >> s) & 1 ? sequences[s][at] : '-'));
      if (column.includes(undefined)) continue;
      const key = column.join('');
      if (!columns.has(key)) columns.set(key, columnCost(column, cost));
      best = Math.min(best, columns.get(key) + from(node.map((at, s) => at + ((move >> s) & 1))));
    }
    known.set(node.join(), best);
    return best;
  };
}

export function allNodes(sequences: string[]): number[][] {
  return sequences.reduce(
    (nodes, { length }) =>
      nodes.flatMap((node) => Array.from({ length: length + 1 }, (_, at) => [...node, at])),
    [[]],
  );
}

const LETTERS = 'ACGT';
/** By the number of sequences: what keeps the lattice small. */
const LONGEST = [0, 9, 30, 12, 6, 3, 2];

/** Sequences with any symmetric matrix of either kind, whole or not, and any gap costs. */
export function alignmentCases(fewest: number, most: number) {
  const sequences = fc.integer({ min: fewest, max: most }).chain((count) => {
    const sequence = fc.string({
      unit: fc.constantFrom(...LETTERS),
      maxLength: LONGEST[count],
      size: 'max',
    });
    return fc.array(sequence, { minLength: count, maxLength: count });
  });
  return fc
    .record({
      sequences,
      kind: fc.constantFrom('scores', 'costs'),
      entries: fc.array(fc.integer({ min: -9, max: 12 }), { minLength: 16, maxLength: 16 }),
      unit: fc.constantFrom(1, 1, 0.25),
      gap: fc.nat(12),
      gapGap: fc.oneof(fc.constant(0), fc.nat(12)),
    })
    .map(({ sequences, kind, entries, unit, gap, gapGap }) => {
      const values = [0, 1, 2, 3].map((x) =>
        [0, 1, 2, 3].map((y) => unit * entries[4 * Math.min(x, y) + Math.max(x, y)]),
      );
      const cost: PairCost = (x, y) => {
        if (x === '-' || y === '-') return x === y ? gapGap : gap;
        return (kind === 'scores' ? -1 : 1) * values[LETTERS.indexOf(x)][LETTERS.indexOf(y)];
      };
      return {
        sequences,
        cost,
        scoring: { matrix: { kind, letters: LETTERS, values }, gap, gapGap },
      };
    });
}

/** Descendants of one ancestor, each with about `change` of its residues replaced, lost or doubled. */
export function family(
  random: () => number,
  count: number,
  length: number,
  change: number,
): string[] {
  const residue = () => 'ACDEFGHIKLMNPQRSTVWY'[Math.floor(random() * 20)];
  const ancestor = Array.from({ length }, residue);
  const mutate = (letter: string) =>
    ['', letter + residue()][Math.floor(random() * 6)] ?? residue();
  return Array.from({ length: count }, () =>
    ancestor.map((letter) => (random() < change ? mutate(letter) : letter)).join(''),
  );
}
