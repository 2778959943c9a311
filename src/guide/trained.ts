/**
 * The guide that `espalier train` makes, in the form of a distilled one, so that the same kernels run
 * it. Its matrices have a row and a factor for each input; here the codes stay as they are, and the
 * factors are applied to the activations. src/train/guide/layout.ts gives their order.
 */
import type { CodedMatrix, LstmGuide } from '../grammar/guide.js';
import { columnsOf, decodeMatrix, type Layer } from './layers.js';
import type { LstmParts } from './lstm.js';

/** What a scorer runs. */
export interface NetworkParts {
  /** From words to a state for each. */
  encoder: LstmParts;
  /** As `HeadWeights` in src/grammar/guide.ts. */
  heads: { tags: Layer; posts: Layer; spans: Float32Array; labels: Layer };
}

/** `blocks` take the inputs one after another. A number stands for so many that count for nothing. */
function layerOf(bias: CodedMatrix | null, ...blocks: (CodedMatrix | number)[]): Layer {
  const outputs = columnsOf(blocks[0] as CodedMatrix);
  const inputFactors = Float32Array.from(
    blocks.flatMap((block) => [
      ...(typeof block === 'number' ? new Float32Array(block) : block.factors),
    ]),
  );
  const inputs = inputFactors.length;
  const values = new Int8Array(outputs * inputs);
  let first = 0;
  for (const block of blocks) {
    if (typeof block !== 'number') transposeInto(values.subarray(first), inputs, block);
    first += typeof block === 'number' ? block : block.factors.length;
  }
  const biases = bias ? decodeMatrix(bias) : new Float32Array(outputs);
  return { values, factors: new Float32Array(outputs).fill(1), biases, inputFactors };
}

function transposeInto(to: Int8Array, stride: number, matrix: CodedMatrix): void {
  const { values } = matrix;
  const columns = columnsOf(matrix);
  for (let row = 0, from = 0; from < values.length; row++) {
    for (let column = 0; column < columns; column++) to[column * stride + row] = values[from++];
  }
}

export function partsOf(guide: LstmGuide): NetworkParts {
  const { features, embeddings, vectors, shape } = guide;
  const matrices = [...guide.matrices];
  const next = (): CodedMatrix => matrices.shift()!;
  const layers = Array.from({ length: shape.layers }, (): LstmParts['layers'][number] => ({
    input: layerOf(next(), next()),
    recurrent: [layerOf(null, next()), layerOf(null, next())],
  }));
  const tags = layerOf(next(), next());
  // A fencepost sees only the forward state of the word before it, and the backward one of the next.
  const posts = layerOf(next(), next(), 2 * shape.hidden, next());
  const labels = layerOf(next(), next());
  return {
    encoder: { type: 'lstm', features, embeddings, vectors, layers, isPlainStack: true },
    heads: { tags, posts, labels, spans: decodeMatrix(next()) },
  };
}
