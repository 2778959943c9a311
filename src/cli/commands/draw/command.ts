/** `espalier draw`: trees or a sentence in, pictures out. */
import { InvalidArgumentError, type Command } from 'commander';
import type { Model } from '../../../api/model.js';
import { EspalierError } from '../../../base/errors.js';
import { leaves, type Tree } from '../../../tree/tree.js';
import { choice } from '../../flags/common.js';
import {
  addPictureFlags,
  PICTURE_FORMATS,
  pictureFormat,
  type PictureFlags,
} from '../../flags/picture.js';
import type { PictureWriter } from './pictures.js';

/** Each field is the flag of that name, which `--help` describes. */
interface DrawFlags extends PictureFlags {
  output?: string;
  text?: string;
  model?: string;
  trees?: [first: number, last: number];
  pruning?: boolean;
  clean?: boolean;
  skipBad?: boolean;
  encoding?: string;
}

/** A bracket that opens another at once, or that has a label in capitals: no aside in prose. */
const BRACKETS = /^\([^()\s]*\s*\(|^\([^()\sa-z]+\s.*\)$/s;

export function register(program: Command): void {
  const command = program
    .command('draw')
    .description('draw trees in the terminal, or as SVG, PNG or LaTeX')
    .argument('[files...]', 'treebank files or folders (default: standard input)')
    .option('--text <text>', 'draw this: a tree in brackets, or text to parse')
    .addOption(choice('--output <format>', 'by default as -o ends, else terminal', PICTURE_FORMATS))
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('--trees <n|n-m>', 'only these trees, counted from 1', rangeOf)
    .option('--clean', 'leave out function tags and empty elements')
    .option('--pruning', "draw the words' bracket posteriors, level by level")
    .option('-m, --model <file>', 'for text and --pruning (default: the bundled English one)')
    .option('--skip-bad', 'pass over malformed trees, with a warning for each')
    .option('--encoding <name>', 'the encoding of the files (default: detected)')
    .action(async (files: string[], flags: DrawFlags) => {
      if (flags.text !== undefined && files.length > 0) {
        command.error('error: give either --text or files, not both');
      }
      await draw(flags.text === undefined && files.length === 0 ? ['-'] : files, flags);
    });
  addPictureFlags(command);
}

function rangeOf(text: string): [number, number] {
  const [, first, last = first] = /^([1-9]\d*)(?:-([1-9]\d*))?$/.exec(text) ?? [];
  if (Number(first) <= Number(last)) return [Number(first), Number(last)];
  throw new InvalidArgumentError('It must be a number or a range, such as 3 or 3-5.');
}

async function draw(files: string[], flags: DrawFlags): Promise<void> {
  const { pruningPictures, treePictures } = await import('./pictures.js');
  const format = pictureFormat(flags.output, flags.outFile);
  const options = { ...flags, inputs: [...files, flags.model, ...(flags.font ?? [])] };
  let loaded: Promise<Model> | undefined;
  const model = (): Promise<Model> =>
    (loaded ??= import('../../../node/model/model-files.js').then((file) =>
      file.loadModel(flags.model),
    ));
  const trees = treesOf(files, flags, model);

  if (!flags.pruning) {
    const pictures = await treePictures(format ?? 'terminal', options);
    return fill(pictures, trees, flags, (tree) => ({ tree }));
  }
  const pictures = await pruningPictures(format ?? 'svg', options);
  const trace = (await import('../../../draw/draw.js')).pruningTracer(await model());
  return fill(pictures, trees, flags, (tree) => trace(leaves(tree).map(({ word }) => word)));
}

async function* treesOf(
  files: string[],
  { text, clean, pruning, skipBad, encoding }: DrawFlags,
  model: () => Promise<Model>,
): AsyncIterable<Tree> {
  const options = { raw: !clean && !pruning, skipBad, onWarning: console.error };
  if (text === undefined) {
    if (files.includes('-') && process.stdin.isTTY) {
      console.error('Type trees in brackets; Ctrl-D ends.');
    }
    const { streamTreebank } = await import('../../../node/treebank/treebank.js');
    for await (const batch of streamTreebank(files, { ...options, encoding })) {
      for (const { tree } of batch) yield tree;
    }
  } else if (BRACKETS.test(text.trim())) {
    yield* (await import('../../../formats/read-trees.js')).readTrees(text, options);
  } else {
    const { createParser } = await import('../../../api/parser.js');
    for (const { tree } of createParser(await model()).parse(text)) yield tree;
  }
}

async function fill<Item>(
  pictures: PictureWriter<Item>,
  trees: AsyncIterable<Tree>,
  { trees: [first, last] = [1, Infinity] }: DrawFlags,
  itemOf: (tree: Tree) => Item,
): Promise<void> {
  let [number, complete] = [0, false];
  try {
    for await (const tree of trees) {
      if (++number >= first) await pictures.add([itemOf(tree)], number);
      if (number === last) break;
    }
    if (number < first) {
      const count = number === 1 ? '1 tree' : `${number} trees`;
      throw new EspalierError('bad-treebank', `there is nothing to draw: the input has ${count}`);
    }
    complete = true;
  } finally {
    await pictures.close(complete);
  }
}
