/** What `espalier fst` writes for one input. */
import type { Transduction } from '../../../fst.js';
import type { MachinePath } from '../../../transducer/machine-path.js';

/** A long k-best list is written in pieces of about this many characters, and never copied whole. */
const PIECE_LENGTH = 1 << 16;

function* inPieces<T>(items: T[], write: (item: T, index: number) => string): Iterable<string> {
  let piece = '';
  for (const [index, item] of items.entries()) {
    piece += write(item, index);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Indented, each line has the machine's name and then a line of OpenFst's text format. */
function* arcLines({ file, arcs, final }: MachinePath): Iterable<string> {
  const line = (...fields: (string | number)[]): string => `  ${file}\t${fields.join('\t')}\n`;
  yield* inPieces(arcs, (arc) => line(arc.from, arc.to, arc.input, arc.output, arc.weight));
  yield line(final.state, final.weight);
}

export const WRITERS = {
  *text({ output, cost, kbest, machines = [] }: Transduction): Iterable<string> {
    yield output === null ? 'no path\n' : `${output}\t${cost}\n`;
    for (const machine of machines) yield* arcLines(machine);
    if (kbest) yield* inPieces(kbest.slice(1), (path) => `${path.output}\t${path.cost}\n`);
  },
  *json({ output, cost, kbest, ...rest }: Transduction): Iterable<string> {
    if (!kbest) {
      yield `${JSON.stringify({ output, cost, ...rest })}\n`;
      return;
    }
    yield `${JSON.stringify({ output, cost }).slice(0, -1)},"kbest":[`;
    yield* inPieces(kbest, (path, index) => (index > 0 ? ',' : '') + JSON.stringify(path));
    yield `],${JSON.stringify(rest).slice(1)}\n`;
  },
};
