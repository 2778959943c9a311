/** Training a bitext model in Node, where the source sentences are parsed on every core. */
import { availableParallelism } from 'node:os';
import type { BitextModel } from '../api/model.js';
import {
  BITEXT_TRAIN_RULES,
  trainWith,
  type BitextTrainOptions as PortableOptions,
} from '../api/train.js';
import { checkOptions, THREADS } from '../../base/check-options.js';
import type { Pair } from '../pair.js';
import { EspalierError } from '../../base/errors.js';
import { readTrees } from '../../formats/read-trees.js';
import type { Tree } from '../../tree/tree.js';
import { loadScript } from '../../worker/load-script.js';

/** The options of `trainBitext`. `threads` is for Node only. */
export interface BitextTrainOptions extends PortableOptions {
  /** The default is every core. The model does not depend on it. */
  threads?: number;
}

/** Learns a synchronous grammar from sentence pairs. In a browser it needs the option `parser`. */
export async function trainBitext(
  pairs: readonly Pair[],
  options: BitextTrainOptions = {},
): Promise<BitextModel> {
  checkOptions(options, { ...BITEXT_TRAIN_RULES, threads: THREADS });
  // Those who only parse pairs never load the monolingual parser.
  const [{ encodeModel }, { loadModel }, { ParsePool }, { readSegments }] = await Promise.all([
    import('../../api/model.js'),
    import('../../node/model/model-files.js'),
    import('../../node/corpus/parse-pool.js'),
    import('../../node/corpus/read-segments.js'),
  ]);
  const model = {
    bytes: encodeModel(await loadModel(options.parser, { onWarning: options.onWarning })),
    file: 'the parser',
  };
  // A model of the user's may be one that has no presets.
  const preset = options.parser ? undefined : 'fast';
  const pool = new ParsePool(
    { model, options: { preset }, input: 'tokens', output: 'brackets' },
    options.threads ?? availableParallelism(),
    { script: await loadScript() },
  );
  return trainWith(pairs, options, async (sentences, onParsed) => {
    const trees: Tree[] = [];
    const lines = sentences.map(
      (words) => words.map((word) => word.replace(/[ \t\r\n]/g, '\u00a0')).join(' ') + '\n',
    );
    await pool.run(readSegments([{ chunks: inChunks(lines) }], 'tokens'), ({ text, failures }) => {
      if (failures.length > 0) throw new EspalierError('bad-token', failures[0]);
      trees.push(...readTrees(text, { raw: true }));
      return Promise.resolve(onParsed(trees.length));
    });
    return trees;
  });
}

function* inChunks(lines: string[]): Iterable<string> {
  for (let at = 0; at < lines.length; at += 1000) yield lines.slice(at, at + 1000).join('');
}
