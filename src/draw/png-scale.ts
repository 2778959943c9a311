/** How large a PNG is made, in Node and in the playground alike. */
import { EspalierError } from '../base/errors.js';

/** What browsers and image viewers still open. */
const [MOST_PIXELS, LONGEST_SIDE] = [64_000_000, 32_000];
/** Below this the text cannot be read. */
const LEAST_SCALE = 0.5;

/** Pixels for each of the SVG's own: `wanted`, or fewer if the picture would be too large. */
export function pngScale(svg: string, wanted = 2): number {
  const size = /^<svg [^>]*?width="(\d+)" height="(\d+)"/.exec(svg);
  if (!size) throw new EspalierError('bad-option', 'a PNG is made from toSvg or pruningToSvg');
  const [width, height] = size.slice(1).map(Number);
  const room = Math.min(
    Math.sqrt(MOST_PIXELS / (width * height)),
    LONGEST_SIDE / Math.max(width, height),
  );
  if (room >= Math.min(wanted, LEAST_SCALE)) return Math.min(wanted, room);
  const reason = `a picture of ${width} by ${height} pixels is too large for a PNG; use SVG`;
  throw new EspalierError('too-large', reason);
}
