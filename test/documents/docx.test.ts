import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readDocx } from '../../src/documents/docx.js';
import { paragraph, run, wordFile } from './word-file.js';

const read = (...args) => readDocx(wordFile(...args)).map(({ line, text }) => `${line}:${text}`);
const styled = (name) => `<w:pPr><w:pStyle w:val="${name}"/><w:tabs><w:tab/></w:tabs></w:pPr>`;

test('paragraphs and cells are units, and runs join within a word', () => {
  const body =
    paragraph(styled('Heading1'), run('Pears')) +
    paragraph() +
    paragraph(run('Th'), run('ey', '<w:b/>'), '<w:r><w:tab/></w:r>', run('fall &amp; rot')) +
    `<w:tbl><w:tr><w:tc>${paragraph(run('a'))}</w:tc><w:tc>${paragraph(run('b'))}</w:tc></w:tr></w:tbl>`;
  const footnotes = `<w:footnote>${paragraph(run('A note'))}</w:footnote>`;
  expect(read(body, { footnotes, comments: paragraph(run('Poor')) })).toEqual([
    ...['1:Pears', '3:They\tfall & rot', '4:a', '5:b', '6:A note'],
  ]);
});

test('removed, hidden and repeated text, code and link targets are left out', () => {
  const box = `<w:txbxContent>${paragraph(run('Boxed'))}</w:txbxContent>`;
  const body =
    paragraph(
      `<w:del><w:r><w:br/><w:delText>no</w:delText></w:r></w:del><w:ins>${run('We ')}</w:ins>`,
      `<w:moveFrom>${run('no')}</w:moveFrom>${run('no', '<w:vanish/>')}`,
      '<w:r><w:instrText>HYPERLINK "http://a.b"</w:instrText></w:r>',
      `<w:r><mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:r>`,
      `<w:hyperlink>${run('left', '<w:vanish w:val="0"/>')}</w:hyperlink>`,
    ) + paragraph(styled('SourceCode'), run('x()'));
  expect(read(body)).toEqual(['1:We left', '2:Boxed']);
});

test('a paragraph whose end is a tracked deletion runs on, but not out of its cell', () => {
  const removed = '<w:pPr><w:rPr><w:del w:id="1"/></w:rPr></w:pPr>';
  const cells = [paragraph(removed, run('a')), paragraph(run('b'))];
  const body =
    paragraph(removed, run('The pears ')) +
    paragraph(removed) +
    paragraph(run('fell.')) +
    paragraph(removed, `<w:del>${run('Gone.')}</w:del>`) +
    paragraph(run('Next.')) +
    `<w:tbl><w:tr><w:tc>${cells.join('</w:tc><w:tc>')}</w:tc></w:tr></w:tbl>`;
  expect(read(body)).toEqual(['1:The pears fell.', '5:Next.', '6:a', '7:b']);
});

/** A file whose directory states this size for the body, and whether it is compressed. */
function stating(size, method = 8) {
  const file = wordFile(paragraph(run('a'.repeat(50_000))));
  const entry = file.lastIndexOf('PK\x01\x02');
  file.writeUInt16LE(method, entry + 10);
  file.writeUInt32LE(size, entry + 24);
  return file;
}

test.each([
  ['is empty', Buffer.alloc(0), 'it is empty'],
  ['is text', Buffer.from('My essay'), 'no zip archive'],
  ['has a password', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'password'],
  ['is cut short', wordFile(paragraph(run('a'))).subarray(0, 90), 'cut short'],
  ['is another zip', zipSync({ 'a.txt': new Uint8Array(1) }), 'no word/document.xml'],
  ['embeds a web page', wordFile('<w:altChunk/>'), 'save it again'],
  ['has bad XML', wordFile('<w:p>'), 'not well-formed'],
  ['unpacks to too much', stating(300e6, 0), 'limit of 200 MB'],
  ['unpacks to more than it says', stating(100), 'damaged'],
])('a file that %s is refused with the cause', (_, bytes, cause) => {
  expect(() => readDocx(bytes)).toThrow(cause);
});
