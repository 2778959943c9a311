import { expect, test } from 'vitest';
import { recognizeInput, watchFirstLines } from '../../src/batch/recognize-input.js';

const FORMS = [
  ['html', '<!DOCTYPE html>\n<html>'],
  ['html', '<p class="a">It rained.</p>'],
  ['html', '<?xml version="1.0"?>\n<html xmlns="x">'],
  ['brackets', '(S (NP cats) (VP purr))'],
  ['brackets', '\n(ROOT\n  (S\n    (NP (NNS cats))))'],
  ['brackets', '( (S (NP-SBJ (N a))))'],
  ['brackets', '(sentence (sn (n gatos)))'],
  ['square-brackets', '[S [NP cats] [VP purr]]'],
  ['square-brackets', '[.S [.NP cats ] [.VP purr ] ]'],
  ['treebank', '#BOS 1\nHund\tNN\t--\t--\t0\n#EOS 1'],
  ['treebank', '<?xml version="1.0"?>\n<corpus id="a">'],
  ['conllu', '# sent_id = 1\r\n# text = Go\r\n1\tGo\t_\t_\tVB\t_\t0\troot\t_\t_\r\n'],
  ['jsonl', '{"id": 1, "text": "Go."}\n'],
  ['json', '[\n  {\n    "text": "Go."\n  }\n]'],
  ['tagged', 'The/DT dog/NN barked/VBD ./.'],
  ['underscore-tags', 'The_DT dog_NN'],
  ['underscore-tags', 'The_DET dog_NOUN barked_VERB'],
  ['column-tags', 'The\tDT'],
  ['column-tags', 'The DT\ndog NN\n'],
  ['column-tags', 'The\tDT\tthe\ndog\tNN\tdog\n'],
];

test.each(FORMS)('%s is recognised in %j, however that is cut into chunks', async (form, text) => {
  for (const chunks of [[text], [...text]]) {
    const [forms, passed] = [[], []];
    for await (const chunk of watchFirstLines(chunks, (one) => forms.push(one))) passed.push(chunk);
    expect({ forms, passed }).toEqual({ forms: [form], passed: chunks });
  }
});

test.each([
  'Use the <p> tag, as in (S (NP a)).',
  '(AP) The mayor (a nurse) resigned.',
  '(See (a) and (b) below.)',
  '(A) Cats (B) Dogs',
  '[AP Photo] The mayor [CEO of X] spoke.',
  '[1] Smith [2] Jones',
  '<3 you all',
  '<alice@example.org> wrote:',
  '{a, b} is a set.',
  'Set MAX_ERROR and CUTOFF_LEN.',
  'He/she and/or they left 24/7.',
  'Gary IN',
  '1\tFirst item\n2\tSecond item\n',
  '# A heading\n\nSome text.',
  'Yes .\nIt fell .\n',
  'Hello .\nGoodbye .\n',
  '',
])('%j is not taken for another form', (text) => {
  expect(recognizeInput(text, true) ?? 'prose').toBe('prose');
});

test('a chunk is passed on before the next is asked for', async () => {
  const source = async function* () {
    yield 'The\tDT\n';
    throw new Error('read too far');
  };
  const watched = watchFirstLines(source(), () => undefined)[Symbol.asyncIterator]();
  expect((await watched.next()).value).toBe('The\tDT\n');
});
