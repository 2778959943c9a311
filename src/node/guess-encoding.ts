/** Which legacy encoding some bytes are in. A module of its own, as chardet is slow to load. */

import { analyse } from 'chardet';

const WESTERN = 'windows-1252';
const MULTI_BYTE = ['gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr'];
/** How far, on chardet's scale of 100, another Latin code page must lead the commonest one. */
const CLEAR_LEAD = 10;

/** The WHATWG name of the likeliest encoding that can decode `bytes`, which are not UTF-8. */
export function guessEncoding(bytes: Buffer): string {
  const sample = runningText(bytes);
  const candidates = analyse(Buffer.from(sample, 'latin1')).flatMap(({ name, confidence }) => {
    const encoding = decodingName(name, bytes);
    return encoding && !encoding.startsWith('utf') ? [{ encoding, confidence }] : [];
  });

  // Accented Latin letters stand alone among ASCII ones; other scripts come in runs.
  const high = sample.match(/[\x80-\xff]/g)?.length ?? 0;
  const inRuns = sample.match(/[\x80-\xff]{2,}/g)?.join('').length ?? 0;
  if (inRuns > high / 2) return candidates[0]?.encoding ?? WESTERN;

  const singleByte = candidates.filter(({ encoding }) => !MULTI_BYTE.includes(encoding));
  const western = singleByte.find(({ encoding }) => encoding === WESTERN)?.confidence ?? 0;
  const best = singleByte.at(0);
  return best && high >= 20 && best.confidence > western + CLEAR_LEAD ? best.encoding : WESTERN;
}

/** The non-ASCII lines, a character a byte, less the labels that hide a treebank's language. */
function runningText(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .split('\n')
    .filter((line) => /[\x80-\xff]/.test(line))
    .join(' ')
    .replace(/\([^ \t()]*[ \t]|\)/g, '')
    .replace(/[ \t\r]+/g, ' ')
    .slice(0, 1 << 15);
}

function decodingName(name: string, bytes: Buffer): string | undefined {
  try {
    const decoder = new TextDecoder(name, { fatal: true });
    decoder.decode(bytes, { stream: true });
    return decoder.encoding;
  } catch {
    return undefined;
  }
}
