/** What holds for brackets, NEGRA export and TIGER-XML alike. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EspalierError } from '../../src/base/errors.js';
import { TreeReader } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { readTreebank, readTrees } from '../../src/index.js';
import { tigerReader } from '../../src/node/treebank/tiger.js';
import { leaves } from '../../src/tree/tree.js';
import { scratchFiles } from '../scratch-files.js';
import { SAMPLES, TREES } from './samples.js';
import { fullOnly, sweepSize } from '../sweep.js';

const PIECES = [
  ...'()\n\r\t <>"&#/=;%*-0x\0\ufeff\u00a0猫\ud800',
  ...['(S ', '(N a)', '( ', '-NONE-', '/*', '*/', '<!--', '-->', '%%', '500', '#500', '#BOS 1\n'],
  ...['#EOS 1\n', '#BOT\n', 'a\tN\t--\t--\t0\n', '<s>', '</s>', '<graph>', '<?xml ', '<![CDATA['],
  ...['<t id="a" word="a" pos="N"/>', '<nt id="n0" cat="P">', '<edge idref="n0"/>', '</nt>'],
];
const piece = fc.constantFrom(...PIECES);

/** The trees and warnings, or the typed error that ended the text. */
function outcome(text, format, cuts = []) {
  const warnings = [];
  // The XML parser notices stray text wherever its chunk ends.
  const onWarning = (message) => warnings.push(message.replace(/.*not well-formed.*/s, 'XML'));
  const reader = new TreeReader({ format, skipBad: true, onWarning }, { tigerReader });
  const ends = [...cuts.map((cut) => cut % (text.length + 1)).sort((a, b) => a - b), text.length];
  try {
    const found = ends.flatMap((end, i) => [...reader.push(text.slice(ends[i - 1] ?? 0, end))]);
    return { trees: [...found, ...reader.end()].map(({ tree }) => toBrackets(tree)), warnings };
  } catch (error) {
    if (error instanceof EspalierError) return { trees: [], warnings: [error.message] };
    throw error;
  }
}

describe.each(Object.entries(SAMPLES))('a treebank in %s', (format, sample) => {
  test.each([
    ['as it is', sample],
    ['with a byte-order mark and CRLF', '\ufeff' + sample.replaceAll('\n', '\r\n')],
    ['with CR alone', sample.replaceAll('\n', '\r')],
    ['with blank lines and trailing spaces', '\n \n' + sample.replaceAll('\n', ' \t\n\n')],
    ['indented, and with no last line break', sample.replace(/^/gm, '  ').trimEnd()],
    ['in UTF-16', Buffer.from('\ufeff' + sample, 'utf16le')],
    ['in Latin-1', Buffer.from(sample, 'latin1')],
    ['zipped', gzipSync(sample)],
  ])('is read %s', async (_, content) => {
    const trees = await readTreebank(scratchFiles({ file: content })('file'));
    expect(trees.map(toBrackets)).toEqual(TREES);
  });

  test('may be two files joined', () => {
    expect(readTrees(`${sample}\ufeff${sample}`).map(toBrackets)).toEqual([...TREES, ...TREES]);
  });

  const edit = fc.tuple(fc.nat(sample.length), fc.nat(4), fc.oneof(piece, fc.constant('')));
  const mutated = fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((s, [at, cut, added]) => s.slice(0, at) + added + s.slice(at + cut), sample),
    );
  const random = fc.string({ unit: piece, maxLength: 30, size: 'max' });

  test.each([
    ['mutated', mutated],
    ['random', random],
  ])('that is %s gives trees or typed errors, however it is cut into chunks', (_, texts) => {
    const given = fc.constantFrom(format, undefined);
    const law = fc.property(texts, given, fc.array(fc.nat()), (text, format, cuts) => {
      const whole = outcome(text, format);
      expect(outcome(text, format, cuts)).toEqual(whole);
      const written = whole.trees.join('\n');
      expect(readTrees(written, { raw: true }).map(toBrackets)).toEqual(whole.trees);
    });
    fc.assert(law, { seed: 1, numRuns: sweepSize({ few: 100, all: 400 }) });
  });

  test('gives back any word whole', () => {
    const unit = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 });
    const word = fc.string({ unit: fc.oneof(unit, fc.constantFrom(...'<>&"#*\\\u00a0\u200a')) });
    const law = fc.property(word, (drawn) => {
      const text = `w${drawn.replace(/[ ()]/g, '')}`;
      // In brackets, this is how a final backslash is written.
      fc.pre(!/\\\u00a0+$/.test(text));
      const written =
        format === 'tiger' ? text.replace(/[<&"]/g, (c) => `&#${c.charCodeAt(0)};`) : text;
      const [, tree] = readTrees(sample.replace('muss', () => written));
      expect(leaves(tree)[1].word).toBe(text);
    });
    fc.assert(law, { seed: 1, numRuns: sweepSize({ few: 50, all: 200 }) });
  });

  // A reader that took quadratic time would not get through these.
  fullOnly()('gets through any one piece repeated to 100,000 characters', () => {
    for (const repeated of PIECES) {
      const text = sample + repeated.repeat(100_000 / repeated.length);
      expect(outcome(text, format).trees.slice(0, 2)).toEqual(TREES.slice(0, 2));
    }
  });
});
