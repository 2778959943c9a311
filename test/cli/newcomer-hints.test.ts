import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { warnOfEnding } from '../../src/cli/hints/arguments.js';
import { withUsageHint } from '../../src/cli/hints/usage.js';
import { scratchFolder } from '../run-espalier.js';
import { scratchFiles } from '../scratch-files.js';
import { toyModel } from '../toy-corpus.js';
import { runInProcess } from './run-in-process.js';

const PLAIN = '(S (NP (DT the) (NN dog)) (VP (VBD sat) (PP (IN in) (NP (NN mud)))))\n';
const FILES = {
  toy: await toyModel(),
  'plain.mrg': PLAIN,
  'tagged.mrg': '(S (NP-SBJ-1 (DT the) (NN dog)) (VP (VBD sat)))\n',
  'trees.csv': PLAIN,
  'trees.html': PLAIN,
  'essay.md': '# Ladders\n\nthe ladder fell .\n',
  'essay.docx': 'PK\x03\x04',
  'notes.txt': 'Checked by the class.\n',
  'a.conllu': `1\tGo${'\t_'.repeat(8)}\n`,
  'idle.tsurgeon': 'np=a\n\nrelabel a DP\n',
};

const spawned = scratchFolder(FILES);
let path;
beforeEach(() => void (path = scratchFiles(FILES)));
afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

const run = (line, ...more) => runInProcess(path, line, ...more);
const one = (text) => [expect.stringContaining(text)];
const searches = async (pattern, file) => [
  await run('grep', pattern, path(file)),
  await run(`count @${file} --pattern`, `a=${pattern}`),
];

describe('a pattern that matches nothing', () => {
  test.each([
    ['np < DT', 'plain.mrg', 'the label is NP'],
    ['VP < VB*', 'plain.mrg', 'write /^VB/'],
    ['VB.*', 'plain.mrg', 'write /^VB/'],
    ['NN < "dog"', 'plain.mrg', 'quotation marks'],
    ['‘NP < NN’', 'plain.mrg', 'quotation marks'],
    ['NP-SBJ', 'plain.mrg', '--function-tags'],
    ['/-(TMP|LOC)/', 'plain.mrg', '--function-tags'],
    ['NP < -NONE-', 'plain.mrg', '--empty-elements'],
    ['NP < DT', 'tagged.mrg', 'NP does not match NP-SBJ-1, but @NP does'],
    ['NP-SBJ', 'tagged.mrg', 'but /^NP-SBJ/ does'],
  ])('%s in %s is explained', async (pattern, file, reason) => {
    for (const result of await searches(pattern, file))
      expect(result).toMatchObject({ messages: one(reason), error: undefined });
  });

  test.each(['SBAR', 'NN < in', "NN < 's", 'VP <-PRP', 'NP < -LRB-', 'SBAR !< np', '/^A*$/'])(
    '%s gets no warning, since it is well meant',
    async (pattern) => {
      for (const { messages } of await searches(pattern, 'plain.mrg')) expect(messages).toEqual([]);
    },
  );

  test('is explained for text that is parsed', async () => {
    const { messages } = await run('count -m @toy @essay.md --pattern a=np --pattern b=NP');
    expect(messages).toEqual(one('in the column "a"; case matters'));
  });

  test('is not explained when another tree matches', async () => {
    expect((await run('grep NP @tagged.mrg @plain.mrg')).messages).toEqual([]);
  });

  test('gets a warning in a script too', async () => {
    expect((await run('edit @idle.tsurgeon @plain.mrg')).messages).toEqual(one('changed no tree'));
  });
});

test('spaces around "|" get a warning where they cut a label from its relation', async () => {
  for (const { messages } of await searches('VP < VBD | VBZ', 'plain.mrg'))
    expect(messages).toEqual(one('matches every VBZ'));
  for (const pattern of ['VP < VBD|VBZ', 'NP | VP', '(VP < VBD) | NP', 'VP < VBD | NP < DT'])
    expect((await run('grep', pattern, path('plain.mrg'))).messages).toEqual([]);
});

test.each([
  ["'@NP < NN'", 'quotation marks'],
  ['/^the$/i', '/(?i)^the$/'],
  ['VP < (VBD | VBZ)', 'leave out the spaces'],
  ['NP -> DT NN', 'Put a relation'],
  ['(NP (DT) (NN))', 'Put a relation'],
  ['the dog', '"the . dog"'],
])('the malformed pattern %s gets our spelling', async (pattern, advice) => {
  for (const { error } of await searches(pattern, 'plain.mrg')) expect(error).toContain(advice);
});

test('a model without function tags still searches for a pattern that names one', async () => {
  expect(await run('grep NP|NP-SBJ -m @toy --output words --text', 'the ladder fell .')).toEqual({
    out: 'the ladder\n',
    messages: one('this model has none'),
    error: undefined,
  });
  expect((await run('grep NP -m @toy --function-tags --text a')).error).toContain('function tags');
});

describe('arguments in the wrong place', () => {
  test.each([
    ['grep @plain.mrg NP', [], 'give it before the files'],
    ['grep @plain.mrg', ['NP < NN'], 'give it before the files'],
    ['count @plain.mrg', ['NP < NN'], 'after --pattern NAME='],
    ['parse --text It rained.', [], 'in quotes'],
    ['grep NP --text It rained.', [], 'in quotes'],
    ['draw --text It rained.', [], 'in quotes'],
    ['draw --text', ['[S [NP cats] [VP purr]'], /^--text:1:1: .* closing "\]"/],
  ])('%s %j is refused with the cause', async (line, more, advice) => {
    expect((await run(line, ...more)).error).toMatch(advice);
  });

  test('a format after -o gets a warning', () => {
    const said = vi.spyOn(console, 'error').mockReturnValue();
    warnOfEnding('json', 'brackets', ['brackets', 'json']);
    expect(said.mock.calls).toEqual([one('give --output json')]);
  });

  test('a flag for text gets a warning beside trees', async () => {
    const { messages } = await run('count @plain.mrg --function-tags');
    expect(messages).toEqual(one('--function-tags has no effect'));
  });

  test('a language gets a warning beside a model of English', async () => {
    const { messages } = await run('parse --language de --text Ja.');
    expect(messages).toEqual(one('only says how text is cut'));
  });

  test.each([
    ['parse', "option '--output <format>' argument 'tagged' is invalid.", 'espalier convert'],
    ['grep', "option '--output <format>' argument 'a.txt' is invalid.", 'after -o'],
    ['parse', "unknown option '--format'", '--output chooses'],
    ['draw', "unknown option '--preset'", 'espalier parse'],
  ])('%s: %s gets a hint', (command, fault, hint) => {
    expect(withUsageHint(command, `error: ${fault}\n`)).toContain(hint);
    expect(withUsageHint('align', "error: unknown option '-x'\n")).toBe(
      "error: unknown option '-x'\n",
    );
  });

  test("a hint takes the place of Commander's guess", () => {
    const { status, stderr } = spawned.run(['search', 'NP']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/'search'\n"espalier grep"/)]);
  });
});

describe('where trees are wanted', () => {
  test.each([
    'convert @essay.md',
    'convert @essay.docx',
    'draw @essay.md',
    'edit @idle.tsurgeon @essay.md',
    'eval @plain.mrg @essay.md',
  ])('%s points to parse', async (line) => {
    expect((await run(line)).error).toMatch(/this is a document, not a treebank; "espalier parse"/);
  });

  test('a note among trees points to --skip-bad, which passes over it', async () => {
    const { stderr } = spawned.run(['train', 'plain.mrg', 'notes.txt', '-o', 'my.espalier']);
    expect(stderr).toContain('--skip-bad passes over it');
    expect((await run('convert @plain.mrg @notes.txt --skip-bad')).error).toBeUndefined();
  });

  test('CoNLL-U is named once', async () => {
    expect((await run('convert @a.conllu')).error.match(/--input conllu/g)).toHaveLength(1);
  });

  test.each(['trees.csv', 'trees.html'])(
    '%s is searched as the trees that it holds',
    async (file) => {
      expect((await run(`grep DT @${file}`)).out).toBe('(DT the)\n');
    },
  );
});
