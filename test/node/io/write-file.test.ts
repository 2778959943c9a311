import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkWritable, writeAtomically } from '../../../src/node/io/write-file.js';
import { scratchFolder } from '../../run-espalier.js';

const { cwd, path } = scratchFolder({ kept: 'old', target: 'old' });

test('a check, or a write that fails, leaves the old file and no other', async () => {
  await checkWritable(path('kept'));
  await checkWritable(path('new'));
  await expect(writeAtomically(path('kept'), null)).rejects.toThrow('kept: cannot be written');
  expect(readFileSync(path('kept'), 'utf8')).toBe('old');
  expect(readdirSync(cwd).sort()).toEqual(['kept', 'target']);
});

test('a link stays a link, and its target is replaced', async () => {
  symlinkSync('target', path('link'));
  await writeAtomically(path('link'), Buffer.from('new'));
  expect(lstatSync(path('link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(path('target'), 'utf8')).toBe('new');
});

test('says why a file cannot be written', async () => {
  await expect(checkWritable(cwd)).rejects.toThrow('it is a folder');
  await expect(checkWritable(path('no/such'))).rejects.toThrow('its folder does not exist');
});
