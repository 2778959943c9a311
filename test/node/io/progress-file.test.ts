import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { encodeModel, readTrees, train } from '../../../dist/index.js';
import { unpack } from '../../../src/base/container.js';
import { decodeModel } from '../../../src/grammar/model-file.js';
import { ResumableFile } from '../../../src/node/corpus/resumable-file.js';
import { scratchFiles } from '../../scratch-files.js';

const read = (file) => fs.readFileSync(file, 'utf8');
const identity = { release: '0', model: '', options: {} };
const append = (file, text) =>
  file.append({ text, sentences: 1, fallbacks: 0, failures: [] }, { to: text });
async function writeRun(path, resume, end) {
  const file = await ResumableFile.open(path, identity, { resume });
  try {
    await append(file, `${file.position}\n`);
    await end(file);
  } finally {
    file.unlock();
  }
}
const complete = (file) => file.finish().then(() => file.forget());

describe('the resume file', () => {
  const others = {
    'jane.resume': 'notes',
    'jane.resume.next.tmp': 'more notes',
    'jane.espalier-resume.next.tmp': '',
  };

  test('leaves files of its names alone, and the run can still be resumed', async () => {
    const path = scratchFiles(others);
    await writeRun(path('jane'), false, (file) => file.abandon());
    await writeRun(path('jane'), true, complete);
    const files = fs.readdirSync(path()).map((name) => [name, read(path(name))]);
    expect(Object.fromEntries(files)).toEqual({ ...others, jane: '0\n1\n' });
  });

  test.each([
    ['an empty file', (file) => fs.writeFileSync(file, '')],
    ['other JSON', (file) => fs.writeFileSync(file, '{"format":"json-resume"}')],
    ['a folder', (file) => fs.mkdirSync(file)],
    ['a link to nothing', (file) => fs.symlinkSync('nothing', file)],
  ])('is not %s', async (_, make) => {
    const path = scratchFiles({ jane: 'old' });
    make(path('jane.resume'));
    const { ino, mtimeMs } = fs.lstatSync(path('jane.resume'));
    await expect(writeRun(path('jane'), true, complete)).rejects.toThrow(
      'not a record of its progress',
    );
    await writeRun(path('jane'), false, complete);
    expect(fs.lstatSync(path('jane.resume'))).toMatchObject({ ino, mtimeMs });
    expect([fs.readdirSync(path()), read(path('jane'))]).toEqual([['jane', 'jane.resume'], '0\n']);
  });

  test('has its draft removed, if a kill left one', async () => {
    const path = scratchFiles({ 'jane.resume.next.tmp': '{"format":"espalier-resume","ver' });
    await writeRun(path('jane'), false, complete);
    expect(fs.readdirSync(path())).toEqual(['jane']);
  });

  test('a run stops, and changes no more, once a writer that has no lock changes its file', async () => {
    const path = scratchFiles({});
    await writeRun(path('out'), false, async (file) => {
      fs.writeFileSync(path('out'), 'from another machine');
      await expect(append(file, '1\n')).rejects.toThrow('another process has changed it');
      await file.abandon();
    });
    expect(read(path('out'))).toBe('from another machine');
  });
});

describe('the checkpoint', () => {
  const fixture = (name) => new URL(`../../fixtures/release-0.1.0/${name}`, import.meta.url);
  const trees = readTrees(read(fixture('trees.mrg')));
  const quick = { cycles: 0, guide: 'none', threads: 1 };

  test('of the first release keeps its guide, and goes on to the grammars of an unbroken run', async () => {
    const checkpoint = scratchFiles({ saved: fs.readFileSync(fixture('training.checkpoint')) })(
      'saved',
    );
    const options = { cycles: 2, product: 2, guide: 'small', threads: 1 };
    const events = [];
    const resumed = await train(trees, {
      ...options,
      checkpoint,
      onResume: (found) => events.push(found),
      onCycle: ({ grammar, cycle }) => events.push({ grammar, cycle }),
    });
    expect(events).toEqual([true, { grammar: 2, cycle: 2 }]);
    const kind = { magic: 'ESPCHECK', version: 1, name: 'checkpoint' };
    const saved = unpack(kind, new Uint8Array(fs.readFileSync(fixture('training.checkpoint'))));
    const { guide, grammars, hierarchy } = decodeModel(encodeModel(resumed));
    expect(guide).toMatchObject(saved.guide);
    const unbroken = decodeModel(encodeModel(await train(trees, options)));
    expect([grammars, hierarchy]).toEqual([unbroken.grammars, unbroken.hierarchy]);
  });

  test('does not replace another file, but may be an empty one that was made for it', async () => {
    const path = scratchFiles({ notes: 'notes', empty: '' });
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    for (const name of ['notes', 'empty'])
      await train(trees, { ...quick, checkpoint: path(name), onWarning });
    expect(warnings).toEqual([expect.stringContaining('notes is not a checkpoint')]);
    expect(read(path('notes'))).toBe('notes');
    expect(read(path('empty'))).toMatch(/^ESPCHECK.{100}/s);
  });
});
