import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_FIELDS } from '../../src/batch/documents.js';
import { createBatchParser } from '../../src/batch/parse-batch.js';
import { toyModel } from '../toy-corpus.js';

const model = { bytes: await toyModel(), file: 'toy' };
const render = createBatchParser({
  model,
  options: {},
  input: 'text',
  output: 'json',
  documents: DEFAULT_FIELDS,
});
const SOUND = '{"id": 17, "tags": ["a", {"b": null}], "text": "It fell. She saw \\"a\\" bird."} ';

test('a mutated document gives one line of JSON, with its fields and either sentences or an error', () => {
  const edit = fc.tuple(
    fc.nat(SOUND.length),
    fc.nat(4),
    fc.constantFrom('', ...'{}[]",:\\ 0\u2028\ud800'),
  );
  const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
    const line = edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
      SOUND,
    );
    const { text, failures } = render({ segments: [{ text: line, start: 0, line: 1 }] });
    expect(text.indexOf('\n')).toBe(text.length - 1);
    const { sentences, error, ...kept } = JSON.parse(text);
    expect(failures).toEqual(sentences ? [] : [error]);
    expect(kept).toEqual('line' in kept ? { line } : JSON.parse(line));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
