/** `espalier draw`: trees or a sentence in, pictures out. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Model } from '../../../api/model.js';
import type { InferenceOptions } from '../../../api/parser-options.js';
import type { Sentence } from '../../../api/sentence.js';
import type { TreebankTree } from '../../../formats/read-trees.js';
import { EspalierError } from '../../../base/errors.js';
import { leaves, type Tree } from '../../../tree/tree.js';
import { choice, languageFlag } from '../../flags/common.js';
import {
  addPictureFlags,
  PICTURE_FORMATS,
  pictureFormat,
  type PictureFlags,
} from '../../flags/picture.js';
import type { PictureWriter } from './pictures.js';
import { say, warningPrinter } from '../../messages.js';
import { checkOutput } from '../../output.js';
import { recognizeInput } from '../../../batch/recognize-input.js';
import { asRoundBrackets } from '../../../batch/typed-trees.js';
import type { PicturePlace } from '../../../draw/html.js';
import {
  promptOnTerminal,
  refuseTextAsFiles,
  refuseTextWithFiles,
  warnOfEnding,
} from '../../hints/arguments.js';
import { formWarner, streamTreebankWithHint } from '../../hints/input-form.js';

/** Each field is the flag of that name, which `--help` describes. */
interface DrawFlags
  extends PictureFlags, Pick<InferenceOptions, 'functionTags' | 'emptyElements' | 'ud'> {
  output?: string;
  text?: string;
  language?: string;
  model?: string;
  trees?: [first: number, last: number];
  pruning?: boolean;
  clean?: boolean;
  skipBad?: boolean;
  encoding?: string;
}

export function register(program: Command): void {
  const command = program
    .command('draw')
    .description('draw trees or dependencies in the terminal, or as SVG, PNG, LaTeX or HTML')
    .argument('[files...]', 'treebank, JSON or CoNLL-U files, or folders (default: standard input)')
    .option('--text <text>', 'draw this: a tree in brackets, or text to parse')
    .addOption(choice('--output <format>', 'by default as -o ends, else terminal', PICTURE_FORMATS))
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('--trees <n|n-m>', 'only these trees, counted from 1', rangeOf)
    .option('--clean', 'leave out function tags and empty elements')
    .addOption(
      new Option('--ud', 'draw Universal Dependencies as arcs, as CoNLL-U is drawn').conflicts(
        'pruning',
      ),
    )
    .addOption(languageFlag())
    .option('--function-tags', 'for text: write labels with their function tags')
    .option('--empty-elements', 'for text: add traces, with lines to their antecedents')
    .option('--pruning', "draw the words' bracket posteriors, level by level")
    .option('-m, --model <file>', 'for text and --pruning (default: the bundled English one)')
    .option('--skip-bad', 'pass over malformed trees, with a warning for each')
    .option('--encoding <name>', 'the encoding of the files (default: detected)')
    .action(async (files: string[], flags: DrawFlags) => {
      refuseTextWithFiles(flags.text, files);
      refuseTextAsFiles(files);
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
  const { arcPictures, pruningPictures, treePictures } = await import('./pictures.js');
  const format = pictureFormat(flags.output, flags.outFile);
  if (!format) warnOfEnding(flags.outFile, flags.pruning ? 'svg' : 'terminal', PICTURE_FORMATS);
  const { treebankFiles } = await import('../../../node/treebank/treebank.js');
  const read = flags.outFile === undefined ? [] : await treebankFiles(files);
  const options = { ...flags, inputs: [...read, flags.model, ...(flags.font ?? [])] };
  let loaded: Promise<Model> | undefined;
  const model = (): Promise<Model> =>
    (loaded ??= import('../../../node/model/model-files.js').then((file) =>
      file.loadModel(flags.model, { onWarning: say }),
    ));
  await checkOutput(flags.outFile);
  const conllu = await import('./conllu-input.js');
  if (!flags.pruning && (await conllu.isConllu(files, flags.encoding))) {
    const pictures = await arcPictures(format ?? 'terminal', options);
    return fill(pictures, conllu.conlluSentences(files, flags.encoding), flags, ({ words }) =>
      words.length > 0 ? [words] : [],
    );
  }
  const trees = treesOf(files, flags, model);
  if (flags.ud) {
    const { arcWordsOf } = await import('../../../draw/draw.js');
    return fill(await arcPictures(format ?? 'terminal', options), trees, flags, (found) => {
      try {
        // A record's own arcs were derived with function tags, which its tree may lack.
        const record = 'record' in found && found.record?.ud && (found.record as Sentence);
        return [arcWordsOf(record || ('tokens' in found ? found : found.tree))].filter(
          (words) => words.length > 0,
        );
      } catch (error) {
        throw error instanceof EspalierError && 'line' in found
          ? error.at({ file: found.file, line: found.line })
          : error;
      }
    });
  }
  if (!flags.pruning) {
    const pictures = await treePictures(format ?? 'terminal', options);
    return fill(pictures, trees, flags, ({ tree }) => [{ tree }]);
  }
  const pictures = await pruningPictures(format ?? 'svg', options);
  const trace = (await import('../../../draw/draw.js')).pruningTracer(await model());
  return fill(pictures, trees, flags, ({ tree }) => [trace(leaves(tree).map(({ word }) => word))]);
}

async function* treesOf(
  files: string[],
  { text, clean, pruning, skipBad, encoding, functionTags, emptyElements, ud, language }: DrawFlags,
  model: () => Promise<Model>,
): AsyncIterable<TreebankTree | Sentence | { tree: Tree }> {
  const options = { raw: !clean && !pruning, skipBad, onWarning: warningPrinter() };
  const brackets = text && asRoundBrackets(text);
  if (text === undefined) {
    promptOnTerminal(files, 'trees in brackets');
    for await (const batch of streamTreebankWithHint(files, { ...options, encoding })) {
      yield* batch;
    }
  } else if (brackets) {
    const { readTrees } = await import('../../../formats/read-trees.js');
    try {
      yield* readTrees(brackets, options).map((tree) => ({ tree }));
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      const reason = brackets === text ? error.reason : error.reason.replace('")"', '"]"');
      throw new EspalierError(error.code, reason, { ...error.place, file: '--text' });
    }
  } else {
    const form = recognizeInput(text, true);
    if (form) formWarner('text', [], options.onWarning)(form, '--text');
    const { createParser } = await import('../../../api/parser.js');
    yield* createParser(await model(), {
      ...(!pruning && { functionTags, emptyElements, ud }),
      language,
      onWarning: (message) => options.onWarning(`Warning: ${message}.`),
    }).parse(text);
  }
}

async function fill<Source extends object, Item>(
  pictures: PictureWriter<Item>,
  sources: AsyncIterable<Source>,
  { trees: [first, last] = [1, Infinity] }: DrawFlags,
  itemsOf: (source: Source) => Item[],
): Promise<void> {
  let [number, complete] = [0, false];
  try {
    for await (const source of sources) {
      const items = ++number >= first ? itemsOf(source) : [];
      const { file, line, id } = source as Partial<PicturePlace>;
      if (items.length > 0) await pictures.add(items, { number, file, line, id });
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
