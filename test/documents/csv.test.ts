import { expect, test } from 'vitest';
import { readCsv } from '../../src/documents/csv.js';

async function read(chunks, field = 'text') {
  const units = [];
  for await (const unit of readCsv([chunks].flat(), field)) units.push(unit);
  return units;
}

const CLEAN = [
  { text: 'It fell, "hard"; twice.\nOh.', columns: { id: '007', who: 'Ann' } },
  { text: 'Go.', columns: { id: '8', who: '' } },
];
const QUOTED = '"It fell, ""hard""; twice.\nOh."';

test.each([
  ['commas', `id,text,who\n007,${QUOTED},Ann\n8,Go.,`],
  ['semicolons and CRLF', `id;text;who\n007;${QUOTED};Ann\n8;Go.;\n`.replaceAll('\n', '\r\n')],
  ['tabs and CR', `id\ttext\twho\n007\t${QUOTED}\tAnn\n8\tGo.\t\n`.replaceAll('\n', '\r')],
  ['a declared separator', `sep=|\nid|text|who\n007|${QUOTED}|Ann\n8|Go.\n`],
  [
    'titles and blank rows',
    `Text,,\n"A, B",2024,\n\nid, TEXT ,who\n,,\n007,${QUOTED},Ann\n\n8,Go.,\n`,
  ],
  ['a bare title', `Text\nid;Text;who\n007;${QUOTED};Ann\n8;Go.;\n`],
  ['empty columns and spaces', `id, text, who,,\n007, ${QUOTED}, Ann,,\n8, Go.,,,\n`],
  ['a repeated header', `id,text,who\n007,${QUOTED},Ann\nid,text,who\n8,Go.,`],
])('a file with %s gives the same rows', async (_, csv) => {
  expect((await read(csv)).map(({ text, row }) => ({ text, columns: row.columns }))).toEqual(CLEAN);
});

test('a long file has the right lines, however it is cut into chunks', async () => {
  const csv = `note,text\r\n${`"é\r\nb","${'c '.repeat(200)}\r\nd"\r\n\r\n`.repeat(400)}`;
  const units = await read(csv.match(/[^]{1,4099}/g));
  expect(units.map(({ line, row }) => [row.line, line])).toEqual(
    Array.from({ length: 400 }, (_, i) => [2 + 4 * i, 3 + 4 * i]),
  );
  expect(new Set(units.map(({ text }) => text)).size).toBe(1);
});

test('in a file of one column, a comma is text', async () => {
  expect((await read('Text\nYes, sir.\n"No, sir."')).map(({ text }) => text)).toEqual([
    ...['Yes, sir.', 'No, sir.'],
  ]);
});

test.each([
  ['text\nA picture, text, and more\nNo.\nYes, sir.', 3],
  ['text\nNo.\nA picture, text, and more', 2],
  ['id,text\n1,A picture; text; more\n2,No.', 2],
  ['id,text\n1,A picture; text; more\n2,No; yes; no', 2],
])("prose that holds the column's name is no header: %j", async (csv, rows) => {
  const texts = (await read(csv)).map(({ text }) => text);
  expect(texts).toHaveLength(rows);
  expect(texts).toContainEqual(expect.stringMatching(/^A picture. text. .*more$/));
});

test('columns with one name or none are all kept', async () => {
  const [{ row }] = await read(',a,a,__proto__,text\n0,1,2,3,Go.');
  expect(JSON.stringify(row.columns)).toBe('{"column_1":"0","a":"1","a_2":"2","__proto__":"3"}');
});

test('a row with too many cells costs only itself', async () => {
  const units = await read('id,text\n1,Yes, sir.\n2,No.');
  expect(units).toMatchObject([
    { line: 2, fault: expect.stringContaining('3 cells') },
    { text: 'No.' },
  ]);
});

test.each([
  ['Survey\nid;answer\n1;Go.', 'name one of "id", "answer" with --field'],
  [`id,${'Why? '.repeat(20)}\n1,No.\n2,Yes.`, 'name one of "id", "Why? Why?'],
  ['text,text\na,b', '2 columns are named "text"'],
  ['id,text\n1,Go.\n2,"Open\n3,No.', /input:3: .*never closed/],
])('%j is refused with the cause', async (csv, cause) => {
  await expect(read(csv)).rejects.toThrow(cause);
});
