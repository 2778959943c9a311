import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../run-espalier.js';
import { toyLines, toyModel } from '../../../toy-corpus.js';

const { run } = scratchFolder({
  'toy.espalier': await toyModel(),
  'a.txt': 'It fell. She saw\na bird. They slept.\n\nIt grew. ',
  'b.txt.gz': gzipSync('The wall fell. The pear grew. A bird slept.'),
});
const parse = (flags, input) => run(['parse', '-m', 'toy.espalier', ...flags.split(' ')], input);
const linesOf = ({ stdout }) => stdout.split('\n').slice(0, -1);
const recordsOf = (result) => linesOf(result).map((line) => JSON.parse(line));

describe('--shard', () => {
  test('gives even parts of several files, which join to the whole, offsets included', () => {
    const flags = 'a.txt b.txt.gz --output json';
    const parts = [1, 2, 3].map((i) => parse(`${flags} --shard ${i}/3`));
    expect(parts.map((part) => linesOf(part).length)).toEqual([3, 2, 2]);
    expect(parts.map(({ stdout }) => stdout).join('')).toBe(parse(flags).stdout);
  });

  test('takes a pipe, and more parts than lines', () => {
    const input = 'it fell .\n\n';
    const parts = [1, 2, 3].map((i) => parse(`--input tokens --shard ${i}/3`, input).stdout);
    expect(parts).toEqual([expect.stringContaining('fell'), '\n', '']);
  });

  test.each(['0/2', '3/2', '1'])('refuses %s', (shard) => {
    const refusal = { status: 2, stderr: expect.stringContaining('I/N') };
    expect(parse(`a.txt --shard ${shard}`)).toMatchObject(refusal);
  });
});

describe('the closing count', () => {
  test('ends a long run, unless it is quiet', () => {
    const input = toyLines(150) + 'the/DT '.repeat(300);
    const message = /^standard input:100: .*BOGUS.*\n/;
    const count = /Parsed 147 sentences in \d+ s: 1 fallback, 1 failure\.\n$/;
    expect(parse('--input tagged', input).stderr).toMatch(RegExp(message.source + count.source));
    expect(parse('--input tagged -q', input).stderr).toMatch(RegExp(message.source + '$'));
  });
});

describe('JSON Lines', () => {
  test('keeps every byte of the other fields, and counts offsets in each text', () => {
    const opening =
      '{"id": 12345678901234567890, "n":1.0, "__proto__":{}, "text":"It fell. A caf\\u00e9 grew."';
    const result = parse('--input jsonl', `${opening} }\r\n\r\n{"text":""}`);
    const [first, blank, empty] = linesOf(result);
    expect([blank, empty, result.status]).toEqual(['', '{"text":"","sentences":[]}', 0]);
    expect(first.startsWith(`${opening},"sentences":[{`)).toBe(true);
    const { text, sentences } = JSON.parse(first);
    expect(sentences).toEqual(recordsOf(parse('--output json', text)));
  });

  test('takes other fields and forms', () => {
    const flags =
      '--input jsonl --field body --field-input tokens --out-field trees --output brackets';
    const [{ trees }] = recordsOf(parse(flags, '{"body":"it fell .\\nshe slept ."}\n'));
    expect(trees).toEqual(linesOf(parse('--input tokens', 'it fell .\nshe slept .')));
  });

  test('marks each document that fails, loses none, and goes on', () => {
    const bad = [
      '{"text": "cut',
      '[1]',
      '{}',
      '{"text":5,"error":0}',
      '{"text":"a","sentences":3}',
    ];
    const result = parse('--input jsonl', [...bad, '{"text":"It fell."}'].join('\n'));
    const at = (line, cause) => expect.stringMatching(`^standard input:${line}: .*${cause}`);
    expect(recordsOf(result)).toEqual([
      { error: at(1, 'not JSON'), line: bad[0] },
      { error: at(2, 'not an object'), line: bad[1] },
      { error: at(3, '--field') },
      { text: 5, error: 0, _error: at(4, '--field') },
      { text: 'a', sentences: 3, error: at(5, '--out-field') },
      { text: 'It fell.', sentences: [expect.objectContaining({ text: 'It fell.' })] },
    ]);
    expect(result.status).toBe(1);
  });
});

describe('one bad line', () => {
  test.each([
    ['too long', Buffer.alloc(1_000_001, 'x'), /longer than the limit/],
    ['undecodable', Buffer.from([0x61, 0xff, 0x62]), /not valid utf-8/],
  ])('that is %s gets a marked record, and the rest go on', (_, line, cause) => {
    const input = Buffer.concat([Buffer.from('café éééé\n'), line, Buffer.from('\nit fell\n')]);
    const result = parse('--input tokens --output json', input);
    const [before, marked, after] = recordsOf(result);
    expect([before.text, marked.text, after.text]).toEqual(['café éééé', '', 'it fell']);
    expect(after.tokens[0].start).toBe(input.toString().indexOf('it fell'));
    expect(marked.error).toMatch(cause);
    expect(result).toMatchObject({ status: 1, stderr: `${marked.error}\n` });
    expect(marked.error).toMatch(/^standard input:2: /);
  });

  test('that overruns is marked, even on the main thread', () => {
    const input = `It rained.\n${'the dog saw a cat and '.repeat(40_000)}\nWe left.\n`;
    const result = run(['parse', '--input', 'lines', '--threads', '1', '--timeout', '1'], input);
    expect(linesOf(result)).toEqual([
      expect.stringMatching('rained'),
      '',
      expect.stringMatching('left'),
    ]);
    expect(result.stderr).toMatch(/^standard input:2: parsing this took more than 1 s.*\n$/);
    expect(result.status).toBe(1);
  });

  test("that fills its thread's heap is marked", () => {
    vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=32');
    const input = `it\n${'the bird saw a ladder . '.repeat(40)}\nshe\n`;
    const result = parse('--input tokens --samples 2500 --output json', input);
    vi.unstubAllEnvs();
    expect(recordsOf(result).map(({ samples }) => samples.length)).toEqual([2500, 0, 2500]);
    expect(result.stderr).toMatch(/^standard input:2: parsing this ran out of memory.*\n$/);
  });
});
