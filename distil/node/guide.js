/** Joins a network from distil/export.py to a grammar, by the names of its classes. */
import { SPAN_WEIGHT_ROWS } from '../../dist/wasm/generated/guide.js';

const ARRAYS = { int8: Int8Array, uint8: Uint8Array, uint32: Uint32Array, float32: Float32Array };
/** As in distil/data/spans.py and distil/data/classes.py. */
const [PARTIAL, RARE] = ['(', ')'];
/** The score of a tag that the network never saw. */
const UNSEEN = -20;

/** Where tuning starts. */
const EVIDENCE = { span: 0.8, label: 1, unary: 1, tag: 1.2, lexicon: 0.3, tagPrior: 0.2 };

/** @type {(text: string) => object} */
export function readNetwork(text) {
  return JSON.parse(text, (_, value) =>
    value?.base64 === undefined
      ? value
      : new ARRAYS[value.array](new Uint8Array(Buffer.from(value.base64, 'base64')).buffer),
  );
}

/** @type {(layer: object, rows: number[]) => object} A row of -1 gets only a low bias. */
function withRows({ factors, values, biases }, rows) {
  const columns = values.length / factors.length;
  const chosen = new Int8Array(rows.length * columns);
  rows.forEach((row, to) => {
    if (row >= 0) chosen.set(values.subarray(row * columns, (row + 1) * columns), to * columns);
  });
  return {
    factors: Float32Array.from(rows, (row) => factors[row] ?? 0),
    values: chosen,
    biases: Float32Array.from(rows, (row) => biases[row] ?? UNSEEN),
  };
}

/** @type {(network: object, backbone: object) => import('../../src/grammar/guide.js').DistilledGuide} */
export function guideFor({ classes, encoder, heads, roles }, backbone) {
  const { labels, tags, partial, parents, binaries } = backbone;
  const classesOf = (names, rules) => {
    const bySymbol = new Int32Array(labels.length).fill(-1);
    for (const symbol of rules) {
      const found = names.indexOf(partial[symbol] ? PARTIAL + labels[symbol] : labels[symbol]);
      bySymbol[symbol] = found >= 0 ? found : names.indexOf(RARE);
    }
    return bySymbol;
  };
  const tagRows = labels.slice(0, tags).map((tag) => classes.tags.indexOf(tag));
  return {
    shape: {
      span: heads.spans.length / SPAN_WEIGHT_ROWS,
      tags,
      labels: classes.labels.length,
      unaries: classes.unaries.length,
    },
    encoder,
    heads: { ...heads, tags: withRows(heads.tags, tagRows) },
    roles,
    labelClasses: classesOf(classes.labels, parents.subarray(0, binaries)),
    unaryClasses: classesOf(classes.unaries, parents.subarray(binaries)),
    evidence: { ...EVIDENCE },
  };
}
