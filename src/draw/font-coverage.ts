/** Which characters a TrueType or OpenType font has outlines for, from its `cmap` table alone. */

/** Gives these bytes of the font's file, or fewer at its end. */
export type FontBytes = (offset: number, length: number) => Uint8Array;
export type Coverage = (codePoint: number) => boolean;

/** A font with any of these keeps pictures, which the PNG renderer leaves blank. */
const PICTURE_TABLES = ['CBDT', 'sbix', 'COLR', 'SVG '];
const OUTLINE_TABLES = ['glyf', 'CFF ', 'CFF2'];
const LONGEST_CMAP = 1 << 24;

/** Null if it is no such font, or is cut short. Of a collection, the first font is read. */
export function readCoverage(read: FontBytes): Coverage | null {
  const view = (offset: number, length: number): DataView => {
    const bytes = read(offset, length);
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  const tagAt = (data: DataView, at: number): string =>
    String.fromCharCode(...[0, 1, 2, 3].map((i) => data.getUint8(at + i)));
  try {
    const header = view(0, 16);
    const start = tagAt(header, 0) === 'ttcf' ? header.getUint32(12) : 0;
    const count = view(start, 6).getUint16(4);
    const records = view(start + 12, count * 16);
    const tags = Array.from({ length: count }, (_, i) => tagAt(records, i * 16));
    const has = (tag: string): boolean => tags.includes(tag);
    if (!has('cmap') || !OUTLINE_TABLES.some(has) || PICTURE_TABLES.some(has)) return null;
    const at = tags.indexOf('cmap') * 16;
    const length = Math.min(records.getUint32(at + 12), LONGEST_CMAP);
    const ranges = rangesOf(view(records.getUint32(at + 8), length));
    return ranges && ((code) => ranges.some(([first, last]) => first <= code && code <= last));
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

type Range = [first: number, last: number];

function rangesOf(cmap: DataView): Range[] | null {
  const byFormat = new Map<number, number>();
  for (let i = 0, at = 4; i < cmap.getUint16(2); i++, at += 8) {
    const [platform, encoding] = [cmap.getUint16(at), cmap.getUint16(at + 2)];
    const isUnicode = platform === 0 || (platform === 3 && (encoding === 1 || encoding === 10));
    if (isUnicode) byFormat.set(cmap.getUint16(cmap.getUint32(at + 4)), cmap.getUint32(at + 4));
  }
  if (byFormat.has(12)) return groups(cmap, byFormat.get(12)!);
  return byFormat.has(4) ? segments(cmap, byFormat.get(4)!) : null;
}

function groups(cmap: DataView, table: number): Range[] {
  const ranges: Range[] = [];
  for (let i = 0, at = table + 16; i < cmap.getUint32(table + 12); i++, at += 12) {
    ranges.push([cmap.getUint32(at), cmap.getUint32(at + 4)]);
  }
  return ranges;
}

/** A segment with a list of glyphs may have holes. Segments ascend, so a code is seen once. */
function segments(cmap: DataView, table: number): Range[] {
  const ranges: Range[] = [];
  const stride = cmap.getUint16(table + 6);
  for (let at = table + 14, next = 0; at < table + 14 + stride; at += 2) {
    const [last, first] = [cmap.getUint16(at), cmap.getUint16(at + stride + 2)];
    const pointer = at + 3 * stride + 2;
    const list = cmap.getUint16(pointer);
    if (first === 0xffff) break;
    if (list === 0) ranges.push([first, last]);
    for (let code = Math.max(first, next); list > 0 && code <= last; next = ++code) {
      if (cmap.getUint16(pointer + list + 2 * (code - first)) !== 0) ranges.push([code, code]);
    }
  }
  return ranges;
}
