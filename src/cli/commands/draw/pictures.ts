/**
 * Where pictures go. Text follows text as it comes, an SVG or PNG holds all that is drawn, and a name
 * with `%d` gets a file for each sentence.
 */
import { arcsInLatex, arcsInSvg, arcsInTerminal, type ArcWord } from '../../../draw/arcs.js';
import {
  arcWordsOf,
  pruningToSvg,
  toSvg,
  toTerminal,
  treeOfAlternative,
} from '../../../draw/draw.js';
import type { SentenceRecord } from '../../../api/engine.js';
import { withSubstates, type Sentence } from '../../../api/sentence.js';
import { showable } from '../../../draw/characters.js';
import {
  arcsInHtml,
  HTML_CLOSING,
  HTML_OPENING,
  treesInHtml,
  type PicturePlace,
} from '../../../draw/html.js';
import {
  drawForest,
  LATEX_ARCS_OPENING,
  LATEX_CLOSING,
  LATEX_OPENING,
} from '../../../draw/latex.js';
import type { Pruning } from '../../../draw/pruning-svg.js';
import { EspalierError } from '../../../base/errors.js';
import { findTarget } from '../../../node/io/target.js';
import type { Tree } from '../../../tree/tree.js';
import { protectInputs } from '../../flags/common.js';
import { fileOutput, fillOutput, standardOutput, type Output } from '../../output.js';
import type { PictureFlags, PictureFormat } from '../../flags/picture.js';
import { say } from '../../messages.js';
import { pictureName } from './numbered-name.js';

export interface PictureWriter<Item> {
  /** What belongs to one sentence, whose number also names its file. */
  add(items: Item[], place: PicturePlace): Promise<void>;
  /** `complete` is false after a failure. */
  close(complete: boolean): Promise<void>;
}

export interface CaptionedTree {
  /** What to draw. */
  tree: Tree;
  /** A line to show with it. */
  caption?: string;
}

export interface PictureOptions extends PictureFlags {
  /** The files that no picture may overwrite. */
  inputs?: (string | undefined)[];
}

interface Renderer<Item> {
  /** The text for some items. Without `frame`, that is a whole document, and has no use for `place`. */
  draw: (items: Item[], place: PicturePlace) => string;
  /** What stands around and between the texts of one file. */
  frame?: { opening: string; between: string; closing: string };
}

const MOST_IN_ONE_FILE = 1000;

const PLAIN_FRAME = { opening: '', between: '\n', closing: '' };
const HTML_FRAME = { opening: HTML_OPENING, between: '', closing: HTML_CLOSING };

const latexFrame = (opening: string, { standalone }: PictureFlags): typeof PLAIN_FRAME =>
  standalone ? { opening, between: '\n', closing: `\n${LATEX_CLOSING}` } : PLAIN_FRAME;

export function treePictures(
  format: PictureFormat,
  options: PictureOptions,
): Promise<PictureWriter<CaptionedTree>> {
  const { direction } = options;
  const width =
    options.width ?? (fileOf(options) ? undefined : process.stdout.columns || undefined);
  const inTurn = (draw: (tree: Tree) => string, comment: string) => (items: CaptionedTree[]) =>
    items
      .map(({ tree, caption }) => (caption ? `${comment}${showable(caption)}\n` : '') + draw(tree))
      .join('\n');
  const image: Renderer<CaptionedTree> = {
    draw: (items) =>
      toSvg(
        items.map(({ tree }) => tree),
        { direction, captions: items.map(({ caption = '' }) => caption) },
      ),
  };
  const renderers: Record<PictureFormat, Renderer<CaptionedTree>> = {
    terminal: {
      draw: inTurn((tree) => toTerminal(tree, { direction, width }) + '\n', ''),
      frame: PLAIN_FRAME,
    },
    latex: {
      draw: inTurn((tree) => drawForest(tree, options), '% '),
      frame: latexFrame(LATEX_OPENING, options),
    },
    html: { draw: (items, place) => treesInHtml(items, place, options), frame: HTML_FRAME },
    svg: image,
    png: image,
  };
  return pictureWriter(format, renderers[format], options);
}

/** Each item is a sentence. */
export function arcPictures(
  format: PictureFormat,
  options: PictureOptions,
): Promise<PictureWriter<ArcWord[]>> {
  const inTurn = (draw: (words: ArcWord[]) => string) => (items: ArcWord[][]) =>
    items.map(draw).join('\n');
  const image: Renderer<ArcWord[]> = { draw: (items) => arcsInSvg(items, options) };
  const renderers: Record<PictureFormat, Renderer<ArcWord[]>> = {
    terminal: { draw: inTurn((words) => arcsInTerminal(words) + '\n'), frame: PLAIN_FRAME },
    latex: {
      draw: inTurn((words) => arcsInLatex(words, options)),
      frame: latexFrame(LATEX_ARCS_OPENING, options),
    },
    html: { draw: ([words], place) => arcsInHtml(words, place, options), frame: HTML_FRAME },
    svg: image,
    png: image,
  };
  return pictureWriter(format, renderers[format], options);
}

export function pruningPictures(
  format: PictureFormat,
  options: PictureOptions,
): Promise<PictureWriter<Pruning>> {
  if (format !== 'svg' && format !== 'png') {
    throw new EspalierError('bad-option', `pruning is drawn as svg or png, not as ${format}`);
  }
  const { direction, width } = options;
  const draw = (items: Pruning[]): string => pruningToSvg(items, { direction, width });
  return pictureWriter(format, { draw }, options);
}

function fileOf({ outFile }: PictureFlags): string | undefined {
  return outFile === '-' ? undefined : outFile;
}

async function pictureWriter<Item>(
  format: PictureFormat,
  { draw, frame }: Renderer<Item>,
  options: PictureOptions,
): Promise<PictureWriter<Item>> {
  const file = fileOf(options);
  const encode = await encoderFor(format, options);
  const open = async (name?: string): Promise<Output> => {
    if (name === undefined) return standardOutput;
    protectInputs(name, options.inputs ?? []);
    return fileOutput(name);
  };
  const writeWhole = (output: Output, items: Item[], place: PicturePlace): Promise<void> =>
    fillOutput(output, async () => {
      if (items.length === 0) throw new EspalierError('bad-file', 'there is nothing to draw');
      const text = (frame?.opening ?? '') + draw(items, place) + (frame?.closing ?? '');
      await output.write(await encode(text));
    });

  const name = file === undefined ? undefined : pictureName(file);
  if (name?.isDoubtful) {
    say(
      `Warning: %d in ${file} stands for each picture's number, as in ${name.of(1)}; write %%d to keep it.`,
    );
  }
  if (name?.isNumbered) {
    await findTarget(name.of(1));
    return {
      add: async (items, place) => writeWhole(await open(name.of(place.number)), items, place),
      close: () => Promise.resolve(),
    };
  }

  const output = await open(name?.of(1));
  if (frame) {
    let isBegun = false;
    return {
      async add(items, place) {
        await output.write((isBegun ? frame.between : frame.opening) + draw(items, place));
        isBegun = true;
      },
      async close(complete) {
        try {
          if (isBegun) await output.write(frame.closing);
        } catch (error) {
          await output.close(false);
          throw error;
        }
        await output.close(complete);
      },
    };
  }

  const held: Item[] = [];
  return {
    add(items) {
      if (held.push(...items) <= MOST_IN_ONE_FILE) return Promise.resolve();
      const reason = `one picture holds at most ${MOST_IN_ONE_FILE} trees; give -o a name such as tree-%d.${format}`;
      return Promise.reject(new EspalierError('too-large', reason));
    },
    close: (complete) => (complete ? writeWhole(output, held, { number: 1 }) : output.close(false)),
  };
}

async function encoderFor(
  format: PictureFormat,
  options: PictureFlags,
): Promise<(text: string) => Promise<string | Uint8Array>> {
  const owners = { scale: 'png', font: 'png', standalone: 'latex' };
  for (const [flag, owner] of Object.entries(owners)) {
    if (options[flag as keyof typeof owners] === undefined || format === owner) continue;
    throw new EspalierError('bad-option', `--${flag} is for ${owner}, not for ${format}`);
  }
  if (format !== 'png') return (text) => Promise.resolve(text);
  if (!fileOf(options) && process.stdout.isTTY) {
    throw new EspalierError('bad-option', 'a PNG cannot be shown here; name a file with -o');
  }
  const { pngRenderer } = await import('../../../draw/node/png.js');
  const onWarning = (message: string): void => {
    say(message);
    process.exitCode = 1;
  };
  return pngRenderer({ scale: options.scale, fonts: options.font, onWarning });
}

type SentenceWriter = Pick<PictureWriter<Sentence>, 'close'> & {
  add(sentences: SentenceRecord[]): Promise<void>;
};

/** For `parse`: draws each sentence's trees, or with `ud` its arcs. */
export async function sentencePictures(
  format: PictureFormat,
  options: PictureOptions & { ud?: boolean },
): Promise<SentenceWriter> {
  return options.ud
    ? numbered(await arcPictures(format, options), (sentence) => [arcWordsOf(sentence)])
    : numbered(await treePictures(format, options), treesOf);
}

/** Blank and refused sentences are counted, but not drawn. */
function numbered<Item>(
  pictures: PictureWriter<Item>,
  itemsOf: (sentence: Sentence) => Item[],
): SentenceWriter {
  let number = 0;
  return {
    async add(sentences) {
      for (const sentence of sentences) {
        number++;
        const { tokens, file, line } = sentence;
        if (tokens.length > 0) await pictures.add(itemsOf(sentence), { number, file, line });
      }
    },
    close: (complete) => pictures.close(complete),
  };
}

function treesOf(sentence: Sentence): CaptionedTree[] {
  const { kbest, samples } = sentence;
  const own = withSubstates(sentence.tree);
  if (kbest) {
    return kbest.map(({ brackets, score }, i) => ({
      tree: i === 0 ? own : treeOfAlternative(sentence, brackets),
      caption: `${i + 1}. score ${score.toFixed(2)}`,
    }));
  }
  const drawn = samples?.map(({ brackets }, i) => ({
    tree: treeOfAlternative(sentence, brackets),
    caption: `sample ${i + 1}`,
  }));
  return drawn ?? [{ tree: own }];
}
