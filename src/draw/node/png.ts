/** Our SVG pictures as PNG, by resvg, which is loaded for the first of them. */
import { readFile } from 'node:fs/promises';
import { nodeIn } from '../../api/tree-arguments.js';
import { check, checkOptions, ofType, STRINGS, type Validator } from '../../base/check-options.js';
import { codePointName } from '../characters.js';
import { pngScale } from '../png-scale.js';
import { element, FONT_FAMILY } from '../svg.js';
import { EspalierError } from '../../base/errors.js';
import { resolveDependency } from '../../node/io/package-files.js';
import { Fonts } from './fonts.js';

/** The options of `toPng`. */
export interface PngOptions {
  /** Pixels for each of the SVG's own. The default is 2; a very large picture gets fewer. */
  scale?: number;
  /** Font files to try before DejaVu Sans and the machine's fonts. */
  fonts?: readonly string[];
  /** Told of words that no font can draw. Without it, they are an error. */
  onWarning?: (message: string) => void;
}

type Resvg = typeof import('@resvg/resvg-wasm').Resvg;

const SCALE: Validator = {
  expected: 'a number from 0.1 to 20',
  accepts: (value) => typeof value === 'number' && value >= 0.1 && value <= 20,
};

/** The PNG file of what `toSvg` or `pruningToSvg` gave. */
export async function toPng(svg: string, options: PngOptions = {}): Promise<Uint8Array> {
  check('the SVG', svg, {
    ...ofType('string'),
    hint: (value) => (nodeIn([value].flat()[0]) ? 'give what toSvg makes of it' : undefined),
  });
  checkOptions(options, { scale: SCALE, fonts: STRINGS, onWarning: ofType('function') });
  return (await pngRenderer(options))(svg);
}

/** resvg may be started only once in a process. */
let started: Promise<Resvg> | undefined;

async function start(): Promise<Resvg> {
  const file = resolveDependency('@resvg/resvg-wasm/index_bg.wasm', 'the PNG renderer');
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(readFile(file)).catch((error: Error) => {
    if (!error.message.startsWith('Already initialized')) throw error;
  });
  return Resvg;
}

/** @internal For many pictures: it keeps the fonts that it has found. */
export async function pngRenderer(
  options: PngOptions,
): Promise<(svg: string) => Promise<Uint8Array>> {
  const fonts = await Fonts.open(options.fonts ?? []);
  const Resvg = await (started ??= start());
  return async (svg) => {
    const fitTo = { mode: 'zoom', value: pngScale(svg, options.scale) } as const;
    const words = [...new Set(svg.match(/(?<=>)[^<>]+(?=<\/text>)/g))];
    const font = { fontBuffers: await fonts.covering(words.join(' ')) };
    const using = <Result>(text: string, read: (image: InstanceType<Resvg>) => Result): Result => {
      let image: InstanceType<Resvg> | undefined;
      try {
        return read((image = new Resvg(text, { font, fitTo })));
      } catch (error) {
        const reason = `the picture or a font could not be drawn: ${(error as Error).message}`;
        throw new EspalierError('bad-file', reason);
      } finally {
        image?.free();
      }
    };

    const boxed = boxedWords(words, (probe) => using(probe, (image) => image.toString()));
    const failed = words.filter((word) => boxed.has(word) || fonts.lacking(word).length > 0);
    if (failed.length > 0) {
      if (!options.onWarning) throw new EspalierError('bad-file', lackOfFont(failed, fonts));
      options.onWarning(lackOfFont(failed, fonts));
    }
    // With no family that it knows, resvg takes the first font.
    return using(svg.replace(FONT_FAMILY, 'sans-serif'), (image) => {
      const pixels = image.render();
      const png = pixels.asPng();
      pixels.free();
      return png;
    });
  };
}

/**
 * In a word that needs two fonts, resvg may draw a box though one has the character, and it tells
 * nobody. So each word is outlined, and searched for the box that a non-character gets.
 */
function boxedWords(words: readonly string[], outlined: (svg: string) => string): Set<string> {
  const unusual = words.filter((word) => /[^ -~]/.test(word));
  if (unusual.length === 0) return new Set();
  const texts = ['\ufdd0', ...unusual].map((word, i) =>
    element('text', { fill: `#${i.toString(16).padStart(6, '0')}`, 'font-size': 64 }, word),
  );
  const root = { xmlns: 'http://www.w3.org/2000/svg', width: 1, height: 1 };
  const paths = outlined(element('svg', { ...root, 'font-family': 'sans-serif' }, texts.join('')));
  const shapes = texts.map((): number[][] => []);
  for (const [, colour, data] of paths.matchAll(/<path [^>]*?fill="#(\w+)"[^>]*? d="([^"]*)"/g)) {
    for (const contour of data.split('M').slice(1)) {
      const numbers = contour.match(/-?[\d.]+(e-?\d+)?/g)!.map(Number);
      shapes[parseInt(colour, 16)].push(numbers.map((value, i) => value - numbers[i % 2]));
    }
  }
  const [box, ...others] = shapes;
  const alike = (a: number[], b: number[]): boolean =>
    a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) < 0.05);
  const hasBox = (contours: number[][]): boolean =>
    box.length > 0 && box.every((a) => contours.some((b) => alike(a, b)));
  return new Set(unusual.filter((_, i) => hasBox(others[i])));
}

function lackOfFont(words: readonly string[], fonts: Fonts): string {
  const named = words.slice(0, 5).map((word) => {
    const [code] = fonts.lacking(word);
    const cause = code ? codePointName(String.fromCodePoint(code)) : 'mixed scripts';
    return `"${[...word].slice(0, 20).join('')}" (${cause})`;
  });
  const more = words.length > named.length ? ` and ${words.length - named.length} more` : '';
  return (
    `no font here can draw ${named.join(', ')}${more}, so the PNG has boxes there; ` +
    'give a font that can with --font, or use SVG'
  );
}
