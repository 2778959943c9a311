import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { readText } from '../../../src/node/io/decode.js';
import { scratchFiles } from '../../scratch-files.js';

const TEXT = '(S (N Zoë) (V aß) (N Müsli))\n';
const CHINESE = '我们的学生在中国的大学里有很多朋友，他们都是很好的人。\n';
const TRADITIONAL = '我們的學生在中國的大學裡有很多朋友，他們都是很好的人。\n';

async function whole(source, options = {}) {
  let text = '';
  for await (const chunk of readText(source, options)) text += chunk;
  return text;
}

const decoded = (bytes, options = {}) => whole(scratchFiles({ f: bytes })('f'), options);

/** Encodes ASCII and two-byte characters by inverting the decoder. */
function twoByte(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const codes = new Map();
  for (let lead = 0xa1; lead <= 0xf7; lead++) {
    for (let trail = 0x40; trail <= 0xfe; trail++) {
      codes.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
    }
  }
  return Buffer.from([...text].flatMap((c) => codes.get(c) ?? c.charCodeAt(0)));
}

function openPipe() {
  const pipe = new PassThrough();
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(pipe as never);
  return pipe;
}

afterEach(() => vi.restoreAllMocks());

describe('readText', () => {
  it('blames only the line with invalid bytes, and goes on if asked to', async () => {
    const bytes = Buffer.concat([
      Buffer.from('éééé \ufffd\na'),
      Buffer.of(0xff),
      Buffer.from('\nb'),
    ]);
    await expect(decoded(bytes)).rejects.toMatchObject({ place: { line: 2 } });
    const lines = [];
    const onDamage = (error) => lines.push(error.place.line);
    expect(await decoded(bytes, { onDamage })).toBe('éééé \ufffd\na\ufffd\nb');
    expect(lines).toEqual([2]);
  });

  it("takes XML's declared encoding, unless the file was saved again as UTF-8", async () => {
    const xml = (word) => `<?xml version="1.0" encoding="ISO-8859-2"?><t word="${word}"/>`;
    expect(await decoded(Buffer.from(xml('\xb3'), 'latin1'))).toBe(xml('ł'));
    expect(await decoded(Buffer.from(xml('ł')))).toBe(xml('ł'));
  });

  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from('\ufeff' + TEXT)],
    ['UTF-16LE', Buffer.from('\ufeff' + TEXT, 'utf16le')],
    ['UTF-16BE', Buffer.from('\ufeff' + TEXT, 'utf16le').swap16()],
    ['UTF-16LE with no mark', Buffer.from(TEXT, 'utf16le')],
    ['UTF-16BE with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    ['gzip of UTF-16', gzipSync(Buffer.from('\ufeff' + TEXT, 'utf16le'))],
  ])('decodes %s', async (_, bytes) => {
    expect(await decoded(bytes)).toBe(TEXT);
  });

  it.each([
    ['gb18030', CHINESE],
    ['big5', TRADITIONAL],
    ['gb18030', '(NP (NR 上海) (NN 经济))'],
    ['big5', '(S (N 老師) (V 喜歡) (N 貓))'],
    ['euc-jp', '(IP (N 猫) (P が) (VB 寝る))'],
    ['euc-kr', '오늘 날씨가 정말 좋다'],
  ])('guesses %s and says so', async (encoding, text) => {
    const onWarning = vi.fn();
    expect(await decoded(twoByte(text, encoding), { onWarning })).toBe(text);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(encoding));
  });

  it.each(['5 µm at 37 °C', 'Größe, Füße', 'Já, þú átt'])('takes %j for Latin-1', async (text) => {
    expect(await decoded(Buffer.from(text, 'latin1'))).toBe(text);
  });

  it.each([
    ['zip archive', Buffer.from('PK\x03\x04\x14\0')],
    ['tar archive', gzipSync('a.mrg'.padEnd(257, '\0') + 'ustar\0')],
    ['PDF', Buffer.from('%PDF-1.7\n')],
    ['picture', Buffer.from('\x89PNG\r\n', 'latin1')],
  ])('refuses a %s by name', async (kind, bytes) => {
    await expect(decoded(bytes)).rejects.toThrow(`f: this is a ${kind}`);
  });

  it('decodes Windows quotes that first appear after much ASCII', async () => {
    const start = 'plain\n'.repeat(50_000);
    expect(await decoded(Buffer.from(start + '\x93hi\x94', 'latin1'))).toBe(start + '“hi”');
  });

  it('decodes a last byte that could have begun a UTF-8 character', async () => {
    expect(await decoded(Buffer.from('café', 'latin1'))).toBe('café');
  });

  it('keeps characters whole across chunks', async () => {
    const text = 'a' + '猫😀'.repeat(100_000);
    expect(await decoded(text)).toBe(text);
  });

  it('obeys a given encoding, and refuses an unknown one', async () => {
    expect(await decoded(Buffer.of(0xb1), { encoding: 'latin-2' })).toBe('ą');
    await expect(decoded('a', { encoding: 'morse' })).rejects.toThrow('unknown encoding "morse"');
  });

  it.each([
    ['euc-kr', '8c63', '똠'],
    ['cp949', '8c63b0a1', '똠가'],
    ['big5', '9def8862', '嘅Ê̄'],
    ['Big5_HKSCS', '9def', '嘅'],
    ['cp932', '8740', '①'],
    ['cp936', 'c3a8', '猫'],
    ['latin1', '809f', '€Ÿ'],
    ['mac_roman', '8e', 'é'],
    ['utf_16_le', 'e900', 'é'],
    ['utf-16', 'e900', 'é'],
    ['utf-8-sig', 'efbbbfc3a9', 'é'],
  ])('decodes %s as the WHATWG standard does', async (encoding, hex, text) => {
    expect(await decoded(Buffer.from(hex, 'hex'), { encoding })).toBe(text);
  });

  it('gives the line of a damaged byte in a legacy encoding', async () => {
    const bytes = Buffer.from('b0a10ab0200a', 'hex');
    await expect(decoded(bytes, { encoding: 'cp949' })).rejects.toThrow(/f:2: .*not valid euc-kr/);
  });

  it('gives the line of a damaged byte in UTF-8', async () => {
    const bytes = Buffer.concat([Buffer.from(TEXT + TEXT), Buffer.of(0xff, 0x0a)]);
    await expect(decoded(bytes)).rejects.toThrow(/f:3: .*not valid utf-8/);
  });

  it('names a missing file, a folder and a truncated gzip file', async () => {
    const path = scratchFiles({ cut: gzipSync(TEXT).subarray(0, 20) });
    await expect(whole(path('none'))).rejects.toThrow('none: no such file');
    await expect(whole(path())).rejects.toThrow('is a folder');
    await expect(whole(path('cut'))).rejects.toThrow('cut: the gzip file is truncated');
  });

  it('yields each line of an open pipe at once', async () => {
    const pipe = openPipe();
    const chunks = readText('-')[Symbol.asyncIterator]();
    for (const line of ['a\n', 'é\n']) {
      pipe.write(line);
      expect((await chunks.next()).value).toBe(line);
    }
    pipe.end();
    expect((await chunks.next()).done).toBe(true);
  });

  it.each(['utf8', 'utf16le'] as const)(
    'decodes %s that arrives a byte at a time',
    async (encoding) => {
      const pipe = openPipe();
      const text = whole('-');
      for (const byte of Buffer.from('abcd 😀 é\n', encoding)) {
        pipe.write(Buffer.of(byte));
        await new Promise(setImmediate);
      }
      pipe.end();
      expect(await text).toBe('abcd 😀 é\n');
    },
  );
});
