/** The fonts for a PNG: the user's, then DejaVu Sans, then the machine's for what those lack. */
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { readCoverage, type Coverage } from '../font-coverage.js';
import { missingFromBundle } from '../../base/bundles.js';
import { EspalierError } from '../../base/errors.js';
import { fileError } from '../../node/io/file-error.js';
import { findPackageFile } from '../../node/io/package-files.js';

/** Where scripts/build-font.js puts it. */
const OWN_FONT = 'dist/fonts/DejaVuSans.ttf.gz';

interface Font {
  bytes: Uint8Array;
  has: Coverage;
}

export class Fonts {
  /** Those that the machine has been searched for. */
  private readonly sought = new Set<number>();

  private constructor(private readonly fonts: Font[]) {}

  static async open(given: readonly string[]): Promise<Fonts> {
    const own = await findPackageFile(OWN_FONT);
    if (!own) throw missingFromBundle('the font for PNG pictures');
    const loading = given.map((file) => loadFont(file));
    return new Fonts(await Promise.all([...loading, loadFont(fileURLToPath(own), gunzipSync)]));
  }

  /** The code points of the text that need a glyph, and have none in the fonts found so far. */
  lacking(text: string): number[] {
    const codes = Array.from(new Set(text.match(/[^\s\p{DI}]/gu)), (one) => one.codePointAt(0)!);
    return codes.filter((code) => !this.fonts.some(({ has }) => has(code)));
  }

  /** The files' bytes, in the order to try them. */
  async covering(text: string): Promise<Uint8Array[]> {
    let lacking = this.lacking(text).filter((code) => !this.sought.has(code));
    for (const code of lacking) this.sought.add(code);
    for (const file of lacking.length > 0 ? machineFonts() : []) {
      const has = peek(file);
      if (!has || !lacking.some(has)) continue;
      this.fonts.push(await loadFont(file));
      lacking = lacking.filter((code) => !has(code));
      if (lacking.length === 0) break;
    }
    return this.fonts.map(({ bytes }) => bytes);
  }
}

async function loadFont(file: string, unpack = (bytes: Buffer): Buffer => bytes): Promise<Font> {
  const bytes = await readFile(file)
    .then(unpack)
    .catch((error: unknown) => {
      throw fileError(error, file);
    });
  const has = readCoverage((offset, length) => bytes.subarray(offset, offset + length));
  if (has) return { bytes, has };
  const reason = 'this is not a TrueType or OpenType font with outlines (.ttf, .otf or .ttc)';
  throw new EspalierError('bad-file', reason, { file });
}

/** Reads no more of the file than it must. An unreadable font is skipped. */
function peek(file: string): Coverage | null {
  let handle: number | undefined;
  try {
    const opened = (handle = openSync(file, 'r'));
    return readCoverage((offset, length) => {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, readSync(opened, bytes, 0, length, offset));
    });
  } catch {
    return null;
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** Where Linux, macOS and Windows keep them. Plain sans-serif ones come first. */
function machineFonts(): string[] {
  const { WINDIR, LOCALAPPDATA } = process.env;
  const folders = [
    ...['/usr/share/fonts', '/usr/local/share/fonts', '/System/Library/Fonts', '/Library/Fonts'],
    ...['.fonts', '.local/share/fonts', 'Library/Fonts'].map((folder) => join(homedir(), folder)),
    ...(WINDIR ? [join(WINDIR, 'Fonts')] : []),
    ...(LOCALAPPDATA ? [join(LOCALAPPDATA, 'Microsoft/Windows/Fonts')] : []),
  ];
  const rank = (file: string): number =>
    2 * Number(/bold|black|light|thin|medium|italic|oblique|mono|condensed/i.test(basename(file))) +
    Number(!/sans/i.test(basename(file)));
  return folders
    .flatMap(filesUnder)
    .filter((file) => /\.[ot]t[fc]$/i.test(file))
    .sort()
    .sort((a, b) => rank(a) - rank(b));
}

function filesUnder(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.map((name) => join(folder, name));
  } catch {
    return [];
  }
}
