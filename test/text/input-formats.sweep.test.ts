import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSplitter, tokensOf } from '../../src/text/input-formats.js';
import { LONGEST_SEGMENT } from '../../src/text/segment.js';
import { fullOnly, sweepSize } from '../sweep.js';

function split(format, ...chunks) {
  const splitter = createSplitter(format);
  return [...chunks.flatMap((chunk) => [...splitter.push(chunk)]), ...splitter.end()];
}
const texts = (format, ...chunks) => split(format, ...chunks).map((segment) => segment.text);

describe('sentences', () => {
  test.each([
    [['It rained.', 'Did it?', 'Yes!']],
    [['Mr. Li met Dr. J. K. Ray at 5 p.m. on Jan. 3.', 'They talked.']],
    [['She left the U.S.', 'The U.S. Army stayed.']],
    [['See No. 5 and Fig. 2.', 'I said no.', 'Nobody came.']],
    [['"Why?" she asked.', '"Because."', '(He left.)', 'So did I.']],
    [['Well... maybe.', 'Or not...', 'Who knows . . .', 'Nobody.']],
    [['i like it.', 'it works.']],
    [['1. Dig a hole.', '2. Plant the tree.']],
    [["`` Go . ''", 'He went .']],
    [['It costs $3.50 at example.org today.']],
    [['"Stop!" Miss Gray yelled.', '"Why?"', 'She asked again.']],
    [['A rare (very rare!) Greek coin.', '(Really!)', 'Ann has it.']],
    [['It fell in 1453.[12]', 'Trade moved.²', '**Done.**', '(See below.)', '7 remain.']],
    [['Great! 😀🎉', 'See you :)', 'We love it ❤️', 'Thanks']],
    [['Take vitamin D.', 'Patients of John F. Kennedy and I. M. Pei did, as did I.', 'Ann too.']],
    [['Pears, plums, etc.', 'Farmers at Acme Inc. Europe grow them.']],
    [['Ask Acme Inc.', 'Unfortunately, they left at 5 p.m.', 'I stayed.']],
    [['Fig. S1 and Vol. II show Bacillus spp. growing in a pkg. of 5 (Smith et al. 2001).']],
    [['2.1. Methods were few.', 'Steps: 1. Dig.']],
    [['Yahoo! Mail is down.', '• pears', '• plums']],
    [['Wait . . . what?', 'It ended. . . .', 'Then it began.']],
    [['We met at 5 p.m. Monday and 6 a.m. New York time, till 9 p.m.', 'Police came.']],
    [['It was given i.p.', 'Mice lacked GluR-B.', 'Bars are 88 nm.', '(C) Cells.']],
    [['Id. at 125.', 'See Fed. R. Civ. P. 12 on the Fed.', 'Banks did.']],
    [['The temp. was low on Sept. 5 and in Oct.', 'Farmers agreed.']],
    [['A line that is\nwrapped goes on.']],
    [['It causes cancer.4', 'Many smoke.2,7-9', '"Why not?"12', 'Ask (the WHO).3', 'Ann did.']],
    [['See Fig.4 Panel A, Python 3.4 Final and file.2 of them.']],
    [
      [
        'It grew.[citation needed]',
        'Some[who?] Greeks left. [1, 2]',
        'It fell.[note 3][b]',
        'Yes.',
      ],
    ],
    [['It grew.[not in the source]', 'It fell.(12,13)', 'It rose.¹,²', 'So.[^a]', 'Yes.']],
    [['[Read this.](https://example.com/a_(b)?c=long-enough-to-hide-it "A b")', 'Then reply.']],
    [['<b>Stop.</b>', '<a href="a.html" title="Go. Now">Read it!</a>', '<i>Why?</i> she asked.']],
    [['Add 8 oz. Swiss cheese and 1 c. Greek yogurt to a 2 qt. Dutch oven.']],
    [['It weighs 8 oz.', 'Babies vary.', 'Add 2 tsp.', 'Stir well.', 'Buy 5 lbs.', 'It keeps.']],
    [['Cells grew another 2 hr.', 'Samples spun 30 min.', 'See refs. [1, 2] for more.']],
    [['Ask O?Connell to close the <p> element with </p> and, e.g. <h1>, too.']],
    [['We had a 2 hr. Zoom call for 2 hr.', 'Cells grew.']],
    [['The Dept. of Educ. & Sci. replied.', 'The Bur. & Co. did not.']],
    [
      [
        'See Fed. R. Civ. P. § 12.',
        'See Fed. R. Evid. 401 and Cal. Pen. Code Ann. § 7.',
        'Ask Ann.',
      ],
    ],
    [['He said &quot;go.&quot;', 'M\u200br. Li ｌｅｆｔ．', 'Ｗｅ stayed.']],
  ])('%j', (sentences) => {
    expect(texts('text', sentences.join(' '))).toEqual(sentences);
  });

  test('end at a blank line and before a bullet, and know their lines', () => {
    expect(split('text', '\r\nTitle\r\n\r\nBuy:\r\n- pears\r\n- plums')).toEqual([
      { text: 'Title', start: 2, line: 2 },
      { text: 'Buy:', start: 11, line: 4 },
      { text: '- pears', start: 17, line: 5 },
      { text: '- plums', start: 26, line: 6 },
    ]);
  });

  const FULL = 'The committee that met in the old hall last week has at last written to';
  test.each([
    [['Introduction', 'Gardeners train pear trees against walls.']],
    [['# On pears', 'they like walls', '-----', 'so do figs']],
    [['Dear Ann,', 'Thanks for the pears that you sent last week.']],
    [['You need:', '1. a wall and', '2. a tree', '(a) young', 'iv) sound']],
    [[`${FULL} Ann\nSmith about it.`]],
    [[`${FULL} us\n- or so they say - and the count rose from eleven, which was low, to\n12.`]],
    [['Ann Smith', 'Head Gardener', 'Pear Lane 12', 'Bath']],
    [['\uf0b7 Check the oil', '\uf0b7 Fill the tank', '\uf076\tgo']],
    [['o\tOpen the lid', 'o\tadd water', '§\tstir the', 'o   rest', 'o Serve']],
    [['<ul>\n<li>pears</li>', '<li>plums</li>\n</ul>', '<p>It rained.</p>', '<p>We left.</p>']],
    [['to do', '[ ] dig', '[x] plant']],
    [['She visited\nParis last year.']],
    [['We saw Dr.\nLi and the old gardener from the house next door.']],
    [[`${FULL} us, and ${FULL.toLowerCase()} them`, 'Pears are ripe']],
  ])('at line breaks: %j', (sentences) => {
    expect(texts('text', sentences.join('\n'))).toEqual(sentences);
    const withReturns = texts('text', sentences.join('\n').replaceAll('\n', '\r\n'));
    expect(withReturns.map((text) => text.replaceAll('\r', ''))).toEqual(sentences);
  });

  test('end at a stop that has lost its space, but not within a name', () => {
    expect(texts('text', 'It rained.Then ASP.Net and foo.Bar fell.')).toEqual([
      'It rained.',
      'Then ASP.Net and foo.Bar fell.',
    ]);
  });

  test.each([
    [['It opened in 1990.', 'The roof leaked in 1991.', 'Smith left.']],
    [['He called it a "miracle".', 'Nobody agreed.', '“Why?”', 'Ann knew.']],
    [['Are you sure?', 'I am not!', 'Ann is (at NASA).', 'We left.', "I'm back."]],
    [['It grew.[1]', 'It fell.[citation needed]', 'Ann left the U.S.', 'They stayed.']],
    [['It rained.<br>', 'We left.<br />', 'Ann Smith<br>', 'Bath']],
    [['<h1>Rain</h1>', '<p>It rained.</p>', '<p class="a b">we left.', '<b>Ann</b> did not.</p>']],
    [['i went with my family.', 'we stayed a week.', "i'm back!", 'the end']],
    [['See repubblica.it, www.nature.the or promise.then for more.']],
    [['A Ph.D in the U.S.A, java.io.File, a.org/b.The and a@b.It are names.']],
  ])('with no space between them: %j', (sentences) => {
    expect(texts('text', sentences.join(''))).toEqual(sentences);
  });

  test('look past colour codes and invisible characters, and leave them out at their ends', () => {
    const text =
      '\ufeff\x1b[32mIt\x1b[0m rained.\x1b[0m \x1b[1mWe left.&nbsp;Ann sat.\u200bBo ran.';
    expect(texts('text', text)).toEqual(['It\x1b[0m rained.', 'We left.', 'Ann sat.', 'Bo ran.']);
  });

  test('come at once when a line ends in a stop that cannot be an abbreviation', () => {
    expect([...createSplitter('text').push('It rained.\n')]).toHaveLength(1);
    expect([...createSplitter('text').push('Ask Dr.\n')]).toHaveLength(0);
  });

  test('are cut at a space when the text never ends one', () => {
    const text = 'on and '.repeat(10_000).trim();
    const found = texts('text', text);
    expect(found.join(' ')).toBe(text);
    expect(Math.max(...found.map((sentence) => sentence.length))).toBeLessThan(10_010);
  });
});

describe('lines', () => {
  test('keep blank lines, with any line ending and without a last one', () => {
    expect(texts('lines', 'a\r\n\r\nb\n \nc\rd')).toEqual(['a', '', 'b', ' ', 'c', 'd']);
    expect(texts('lines', 'a\n')).toEqual(['a']);
    expect(texts('lines', '')).toEqual([]);
  });
});

describe.each(['text', 'lines'])('the splitter for %s', (format) => {
  test('gives the same slices of the input however it is cut into chunks', () => {
    const piece = fc.constantFrom(
      ...' \n\r.?")-',
      ' ',
      'The',
      'cat',
      'Mr',
      'No',
      '5',
      'U.S',
      '😀',
      'It',
      '<p>',
      '</p>',
      '[citation ',
      'needed]',
      '<a b=',
      'ﬁ',
      'long '.repeat(9),
      'x'.repeat(70),
    );
    const chunks = fc.array(fc.string({ unit: piece, maxLength: 4 }), { maxLength: 20 });
    const property = fc.property(chunks, (parts) => {
      const input = parts.join('');
      const segments = split(format, ...parts);
      expect(segments).toEqual(split(format, input));
      for (const { text, start } of segments) expect(input.startsWith(text, start)).toBe(true);
      const kept = segments.map((segment) => segment.text).join('');
      expect(kept.replace(/\s/g, '')).toBe(input.replace(/\s/g, ''));
    });
    fc.assert(property, { seed: 2, numRuns: sweepSize({ few: 200, all: 1000 }) });
  });

  // A splitter that took quadratic time would not get through these.
  fullOnly().each(['. ', 'A. ', ') ', 'a\n', ' ', '😀 ', '1.\n', '</p> ', 'a.It', '[1, ', '&amp;'])(
    'gets through %j 50,000 times',
    (unit) => {
      const text = `A ${unit.repeat(50_000)}`;
      expect(texts(format, text).join('').replace(/\s/g, '') === text.replace(/\s/g, '')).toBe(
        true,
      );
    },
  );

  test('takes a segment up to the limit, and names the line of a longer one', () => {
    expect(split(format, 'x'.repeat(LONGEST_SEGMENT - 1))).toHaveLength(1);
    expect(split(format, 'x'.repeat(LONGEST_SEGMENT))).toHaveLength(1);
    expect(() => split(format, '\n', 'x'.repeat(LONGEST_SEGMENT), 'x')).toThrow(
      /^input:2: .* longer than the limit/,
    );
  });
});

test.each(['text', 'lines', 'conllu'])(
  'a lenient splitter for %s goes on after a long line',
  (format) => {
    const splitter = createSplitter(format, 0, { lenient: true, longest: 20 });
    const chunks = ['a\n\n', 'x'.repeat(150), 'x'.repeat(50), '\n\nb'];
    const found = [...chunks.flatMap((chunk) => [...splitter.push(chunk)]), ...splitter.end()];
    expect(found.filter(({ text, fault }) => text || fault)).toEqual([
      { text: 'a', start: 0, line: 1 },
      { text: '', start: 3, line: 3, fault: expect.stringContaining('limit of 20 characters') },
      { text: 'b', start: 205, line: 5 },
    ]);
  },
);

describe('tokens of a line', () => {
  const read = (format, text) => tokensOf({ text, start: 10, line: 1 }, format);

  test('are split at spaces and tabs only', () => {
    expect(read('tokens', ' a\u00a0b \t c\u200ad. ')).toEqual([
      { text: 'a\u00a0b', start: 11, end: 14 },
      { text: 'c\u200ad.', start: 17, end: 21 },
    ]);
  });

  test('have their tag after the last slash, if they have one', () => {
    const tokens = read('tagged', '1/2/CD (/-LRB- cat / //SYM w/');
    expect(tokens[0]).toEqual({ text: '1/2', tag: 'CD', start: 10, end: 13 });
    expect(tokens.slice(1).map(({ text, tag }) => [text, tag])).toEqual([
      ['(', '-LRB-'],
      ['cat', undefined],
      ['/', undefined],
      ['/', 'SYM'],
      ['w/', undefined],
    ]);
  });
});
