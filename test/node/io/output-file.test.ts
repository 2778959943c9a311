import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { open } from 'node:fs/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { OutputFile } from '../../../src/node/io/output-file.js';
import { findTarget } from '../../../src/node/io/target.js';
import { withClaim, writeAtomically, writeTogether } from '../../../src/node/io/write-file.js';
import { scratchFiles } from '../../scratch-files.js';
import { IS_ROOT, unprivileged } from './unprivileged.js';

const read = (file) => fs.readFileSync(file, 'utf8');
const openOutput = async (file) => OutputFile.open(await findTarget(file));
async function writeInPieces(file, bytes) {
  const output = await openOutput(file);
  try {
    await output.write(bytes.subarray(0, 2));
    await output.write(bytes.subarray(2));
    await output.commit();
  } finally {
    await output.close();
  }
}
async function fileHandlePrototype() {
  const handle = await open(new URL(import.meta.url));
  await handle.close();
  return Object.getPrototypeOf(handle);
}
const NEW = Buffer.from('new content');

afterEach(() => vi.restoreAllMocks());

describe.each([writeInPieces, writeAtomically])('%o', (write) => {
  test('keeps permissions that the umask would remove, and the owner', async () => {
    const path = scratchFiles({ out: 'old' });
    fs.chmodSync(path('out'), 0o666);
    if (IS_ROOT) fs.chownSync(path('out'), 1234, 5678);
    const { uid, gid, mode } = fs.statSync(path('out'));
    await write(path('out'), NEW);
    expect(fs.statSync(path('out'))).toMatchObject({ uid, gid, mode, size: NEW.length });
    expect(fs.readdirSync(path())).toEqual(['out']);
  });

  test('writes through links, even to a file that is not there yet', async () => {
    const path = scratchFiles({ 'a/b/other': '' });
    fs.symlinkSync('a/b', path('folder'));
    fs.symlinkSync('folder/../target', path('second'));
    fs.symlinkSync('second', path('first'));
    await write(path('first'), NEW);
    expect([fs.readlinkSync(path('first')), read(path('a/target'))]).toEqual([
      'second',
      'new content',
    ]);
  });

  test('takes the longest name that a file can have', async () => {
    const file = scratchFiles({})('n'.repeat(255));
    await write(file, NEW);
    expect(read(file)).toBe('new content');
  });

  test('refuses a read-only file', async () => {
    const path = scratchFiles({ out: 'old' });
    fs.chmodSync(path('out'), 0o444);
    await expect(
      unprivileged([path(), path('out')], () => write(path('out'), NEW)),
    ).rejects.toThrow('out: cannot be written: permission is denied');
    expect(read(path('out'))).toBe('old');
  });

  test.each([
    ['missing/out', 'its folder does not exist'],
    ['plain/out', 'its folder does not exist'],
    ['', 'it is a folder'],
    ['new/', 'it is the name of a folder'],
    ['loop', 'its links go round in a circle'],
  ])('says why "%s" cannot be written', async (name, reason) => {
    const path = scratchFiles({ plain: '' });
    fs.symlinkSync('loop', path('loop'));
    await expect(write(path(name), NEW)).rejects.toThrow(reason);
  });

  test('syncs the file before the rename, and the folder after it', async () => {
    const path = scratchFiles({ out: 'old' });
    const seen = [];
    vi.spyOn(await fileHandlePrototype(), 'sync').mockImplementation(async function () {
      seen.push([(await this.stat()).isDirectory() ? 'folder' : 'file', read(path('out'))]);
    });
    await write(path('out'), NEW);
    expect(seen).toEqual([
      ['file', 'old'],
      ['folder', 'new content'],
    ]);
  });
});

describe('an output', () => {
  test('is not touched until it is committed, and has no other file beside it', async () => {
    const path = scratchFiles({ out: 'old' });
    const output = await openOutput(path('out'));
    await output.write('new');
    expect([fs.readdirSync(path()), read(path('out'))]).toEqual([['out'], 'old']);
    await output.close();
    expect(read(path('out'))).toBe('old');
  });

  test.each([
    [0, 9_000_001],
    [5_000_000, 9_000_001],
    [5_000_000, 3],
    [3, 0],
  ])('with a hard link goes from %d bytes to %d under both names', async (before, after) => {
    const path = scratchFiles({ out: Buffer.alloc(before, 'x') });
    fs.linkSync(path('out'), path('link'));
    const bytes = randomBytes(after);
    await writeInPieces(path('out'), bytes);
    expect(fs.readFileSync(path('link')).equals(bytes)).toBe(true);
  });

  test('that is written in place stays whole if the disk fills', async () => {
    const path = scratchFiles({ out: 'old' });
    fs.linkSync(path('out'), path('link'));
    const prototype = await fileHandlePrototype();
    const { write } = prototype;
    vi.spyOn(prototype, 'write').mockImplementation(function (block, at, length, position) {
      const room = 5 - position;
      if (room > 0) return write.call(this, block, at, Math.min(length, room), position);
      return Promise.reject(Object.assign(new Error(), { code: 'ENOSPC' }));
    });
    await expect(writeInPieces(path('out'), NEW)).rejects.toThrow('the disk is full');
    expect(read(path('out'))).toBe('old');
  });

  test('that was empty can be read by whoever holds it open', async () => {
    const path = scratchFiles({ out: '' });
    const held = fs.openSync(path('out'));
    await writeInPieces(path('out'), NEW);
    expect(read(held)).toBe('new content');
    fs.closeSync(held);
  });

  test('may be a writable file in a read-only folder, but not a new one', async () => {
    const path = scratchFiles({ out: 'old and longer than the new' });
    fs.chmodSync(path(), 0o555);
    await unprivileged([path('out')], async () => {
      await writeInPieces(path('out'), NEW);
      await expect(openOutput(path('other'))).rejects.toThrow('permission is denied');
    }).finally(() => fs.chmodSync(path(), 0o755));
    expect(read(path('out'))).toBe('new content');
  });

  test.runIf(IS_ROOT)("of another user stays that user's", async () => {
    const path = scratchFiles({ out: 'old' });
    fs.chmodSync(path('out'), 0o666);
    await unprivileged([path()], () => writeInPieces(path('out'), NEW));
    expect([fs.statSync(path('out')).uid, read(path('out'))]).toEqual([0, 'new content']);
    expect(fs.readdirSync(path())).toEqual(['out']);
  });

  test('that is claimed for a model is refused, until that run ends', async () => {
    const file = scratchFiles({})('out');
    await withClaim([file], () =>
      expect(openOutput(file)).rejects.toThrow('another run is writing it'),
    );
    await writeInPieces(file, NEW);
    expect(read(file)).toBe('new content');
  });
});

test('of several files, none is replaced unless all can be', async () => {
  const path = scratchFiles({ first: 'old' });
  const files = ['first', 'missing/second'].map((name) => ({ file: path(name), bytes: NEW }));
  await expect(writeTogether(files)).rejects.toThrow('second: cannot be written');
  expect([fs.readdirSync(path()), read(path('first'))]).toEqual([['first'], 'old']);
});

test('of two whole writes at once, one stays whole', async () => {
  const file = scratchFiles({})('out');
  const texts = ['a'.repeat(100_000), 'b'.repeat(50)];
  await Promise.all(texts.map((text) => writeAtomically(file, Buffer.from(text))));
  expect(texts.includes(read(file))).toBe(true);
});
