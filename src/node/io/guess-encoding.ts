/** Which legacy encoding some bytes are in. A module of its own, as chardet is slow to load. */

import { TextDecoder } from '@exodus/bytes/encoding.js';
import { analyse } from 'chardet';

const WESTERN = 'windows-1252';
const MULTI_BYTE = ['gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr'];
/** How far, on chardet's scale of 100, another Latin code page must lead the commonest one. */
const CLEAR_LEAD = 10;
/** chardet counts a few frequent characters, and so cannot be trusted with fewer bytes. */
const FEW_BYTES = 200;

/** The first and last codes of the characters that each standard sets apart as everyday ones. */
const EVERYDAY: [string, number, number][] = [
  ['gb18030', 0xb0a1, 0xd7f9],
  ['big5', 0xa440, 0xc67e],
  ['euc-jp', 0xb0a1, 0xcfd3],
];

/** The WHATWG name of the likeliest encoding that can decode `bytes`, which are not UTF-8. */
export function guessEncoding(bytes: Buffer): string {
  const sample = runningText(bytes);
  const candidates = analyse(Buffer.from(sample, 'latin1')).flatMap(({ name, confidence }) => {
    const encoding = decodingName(name, bytes);
    return encoding && !encoding.startsWith('utf') ? [{ encoding, confidence }] : [];
  });

  // Accented Latin letters stand alone, or after an ASCII letter; other scripts come in runs.
  const high = sample.match(/[\x80-\xff]/g)?.length ?? 0;
  const apart = sample.replace(/(?<![\x80-\xff])[A-Za-z][\x80-\xff]{2,3}(?![\x80-\xff])/g, '');
  const inRuns = apart.match(/[\x80-\xff]{2,}/g)?.join('').length ?? 0;
  const isShort = high < FEW_BYTES && inRuns > 2;
  const eastAsian = isShort && byEverydayCharacters(Buffer.from(sample, 'latin1'));
  if (eastAsian) return eastAsian;
  if (inRuns > high / 2) return candidates[0]?.encoding ?? WESTERN;

  const singleByte = candidates.filter(({ encoding }) => !MULTI_BYTE.includes(encoding));
  const western = singleByte.find(({ encoding }) => encoding === WESTERN)?.confidence ?? 0;
  const best = singleByte.at(0);
  return best && high >= 20 && best.confidence > western + CLEAR_LEAD ? best.encoding : WESTERN;
}

/** The East Asian encoding in which nearly all the text is of everyday characters. */
function byEverydayCharacters(sample: Buffer): string | undefined {
  const everyday = new Set(EVERYDAY.flatMap((range) => [...charactersOf(...range)]));
  const scored = ['euc-jp', 'shift_jis', 'gb18030', 'big5'].map((encoding) => {
    const text = new TextDecoder(encoding).decode(sample, { stream: true });
    const kana = text.match(/[ぁ-ヶー]/g)?.length ?? 0;
    const isJapanese = encoding !== 'gb18030' && encoding !== 'big5';
    // An accented letter and the one after it can pass for a character, but then within a word.
    const apart = text.match(/(?<![a-z])[^\0-\x7f](?![a-z])/gi) ?? [];
    const common = apart.filter((c) => everyday.has(c) || /[、-】！-？]/.test(c)).length;
    const all = text.replace(/[\0-\x7f]/g, '').length;
    const isPossible = !text.includes('\ufffd') && (!isJapanese || kana > 0);
    return { encoding, share: isPossible ? (common + (isJapanese ? kana : 0)) / all : 0 };
  });
  const [best] = scored.sort((a, b) => b.share - a.share);
  // Korean's everyday characters have the codes of the first half of the Chinese ones.
  if (isKorean(sample)) return 'euc-kr';
  return best.share >= 0.9 ? best.encoding : undefined;
}

/** Windows added the rare syllables at codes that Big5 uses too, so few of those may occur. */
function isKorean(sample: Buffer): boolean {
  const text = new TextDecoder('euc-kr').decode(sample, { stream: true }).replace(/[\0-\x7f]/g, '');
  if (!/^[가-힣]{7,}$/.test(text)) return false;
  const everyday = charactersOf('euc-kr', 0xb0a1, 0xc8fe);
  return [...text].filter((syllable) => everyday.includes(syllable)).length >= 0.85 * text.length;
}

function charactersOf(encoding: string, first: number, last: number): string {
  const bytes: number[] = [];
  for (let code = first; code <= last; code++) {
    const trail = code & 0xff;
    const isLow = encoding === 'big5' && trail >= 0x40 && trail < 0x7f;
    if (isLow || (trail > 0xa0 && trail < 0xff)) bytes.push(code >> 8, trail);
  }
  return new TextDecoder(encoding).decode(Uint8Array.from(bytes));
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
