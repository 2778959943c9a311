import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CHECKOUT, COMMAND, scratchFolder } from '../../../run-espalier.js';
import { toyLines, toyModel, until } from '../../../toy-corpus.js';

const LINES = toyLines(4000);
const { run, start, path, cwd } = scratchFolder({
  'toy.espalier': await toyModel(),
  'other.espalier': await toyModel(2),
  'in.txt': LINES,
  'changed.txt': LINES.replace('café3999', 'cafe3999'),
});
const args = (flags) => `parse -m toy.espalier --input tagged ${flags}`.split(' ');
const read = (name) => fs.readFileSync(path(name), 'utf8');
const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const saved = (name) =>
  fs.existsSync(path(`${name}.resume`)) ? JSON.parse(read(`${name}.resume`)).journal.position : -1;
const plain = run(args('in.txt')).stdout;
const isPlain = (name) => read(name) === plain;
const COUNT = /Parsed 3,916 sentences .*: 0 fallbacks, 4 failures/;

/** Runs the command in a shell, after `setUp`. */
function inShell(setUp, flags) {
  const shellArgs = ['-c', `${setUp}; exec "$@"`, 'sh', process.execPath, COMMAND, ...args(flags)];
  return spawnSync('sh', shellArgs, { cwd, encoding: 'utf8' });
}

/** The system refuses a write in the middle of a record, as a full disk does. */
const stopped = (name) => inShell('ulimit -f 200', `in.txt -o ${name}`);

describe('--resume', () => {
  test('gives the bytes of one plain run after kills, and counts the whole', async () => {
    const lines = LINES.split(/(?<=\n)/);
    for (const [i, end] of [1000, 2000, 3000].entries()) {
      const child = start(args(`-o killed.mrg --threads ${1 + i}${i > 0 ? ' --resume' : ''}`));
      child.stdin.write(lines.slice(0, end).join(''));
      await until(() => saved('killed.mrg') === end);
      // The kill then finds more in the file than its record counts.
      const { size } = fs.statSync(path('killed.mrg'));
      child.stdin.write(lines.slice(end, end + 900).join(''));
      await until(() => fs.statSync(path('killed.mrg')).size > size);
      child.kill('SIGKILL');
      await once(child, 'exit');
    }
    const longer = run(args('-o killed.mrg --resume'), LINES.slice(0, 5000));
    const other = run(args('-o killed.mrg --resume'), LINES.replace('café5 ', 'cafe5 '));
    expect(longer).toMatchObject({ status: 2, stderr: expect.stringMatching(/longer input/) });
    expect(other).toMatchObject({ status: 2, stderr: expect.stringMatching(/other input/) });

    const { status, stderr } = run(args('-o killed.mrg --resume'), LINES);
    expect(isPlain('killed.mrg')).toBe(true);
    expect(stderr).toMatch(/^Going on after [23],\d{3} sentences/);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(COUNT) });
  });

  test('starts afresh if no run was stopped, and does nothing after one that ended', () => {
    fs.writeFileSync(path('fresh.mrg'), plain + 'older and longer');
    expect(run(args('in.txt -o fresh.mrg --resume')).stderr).toMatch(/^in.txt:100: /);
    expect(run(args('in.txt -o fresh.mrg --resume')).stderr).toMatch(
      /^Going on after 3,916.*\nParsed/,
    );
    expect(isPlain('fresh.mrg')).toBe(true);
    run(args('--text it -o fresh.mrg'));
    expect(fs.readdirSync(cwd).filter((name) => name.startsWith('fresh'))).toEqual(['fresh.mrg']);
    expect(read('fresh.mrg')).toMatch(/^\(ROOT .*it.*\n$/);
  });

  describe('after a write that failed', () => {
    const first = stopped('full.mrg');
    const [partial, record] = [read('full.mrg'), read('full.mrg.resume')];
    const resume = (flags, { output = partial, journal = record } = {}) => {
      fs.writeFileSync(path('full.mrg'), output);
      fs.writeFileSync(path('full.mrg.resume'), journal);
      return run(args(`${flags} -o full.mrg --resume`));
    };

    test('the error is clear, the records are whole, and the run goes on', () => {
      expect(first.stderr).toMatch(/\nfull.mrg: cannot be written: .*largest size.*--resume\n$/);
      expect([first.status, plain.startsWith(partial), partial.at(-1)]).toEqual([1, true, '\n']);
      expect(resume('in.txt', { output: partial + '(ROOT (S' }).stderr).toMatch(COUNT);
      expect(isPlain('full.mrg')).toBe(true);
    });

    test('the record has the fields of format version 1', () => {
      const hash = expect.stringMatching(/^[\da-f]{64}$/);
      const stored = JSON.parse(record);
      const lines = partial.split('\n').slice(0, -1);
      expect(stored).toEqual({
        format: 'espalier-resume',
        version: 1,
        journal: {
          identity: {
            release: run(['--version']).stdout.trim(),
            model: sha256(fs.readFileSync(path('toy.espalier'))),
            input: hash,
            options: expect.objectContaining({ input: '"tagged"', output: '"brackets"' }),
          },
          position: lines.length,
          splitter: 2,
          counts: {
            sentences: lines.filter(Boolean).length,
            fallbacks: 0,
            failures: Math.ceil((lines.length - 99) / 1000),
          },
          bytes: Buffer.byteLength(partial),
          written: sha256(partial),
          read: hash,
        },
        sum: sha256(JSON.stringify(stored.journal)),
      });
    });

    test('another release goes on, with a warning', () => {
      const stored = JSON.parse(record);
      stored.journal.identity.release = '0.0.1';
      const journal = JSON.stringify({ ...stored, sum: sha256(JSON.stringify(stored.journal)) });
      expect(resume('in.txt', { journal }).stderr).toMatch(/^Warning: .* by Espalier 0\.0\.1/);
      expect(isPlain('full.mrg')).toBe(true);
    });

    test('deleting the file starts afresh, even if that run is killed before its first result', async () => {
      fs.writeFileSync(path('deleted.mrg.resume'), record);
      const child = start(args('-o deleted.mrg --resume'));
      await until(() => !fs.existsSync(path('deleted.mrg.resume')));
      child.kill('SIGKILL');
      fs.writeFileSync(path('deleted.mrg'), '');
      expect(run(args('--text it -o deleted.mrg --resume')).status).toBe(0);
    });

    test.each([
      ['changed.txt', {}, 'other input'],
      ['in.txt -m other.espalier', {}, 'another model'],
      ['in.txt --kbest 2 --shard 1/2', {}, 'other options (kbest, shard)'],
      ['in.txt', { output: partial.replace('saw', 'was') }, 'has been changed'],
      ['in.txt', { journal: record.slice(0, 90) }, 'is damaged'],
      ['in.txt', { journal: record.replace('"position":', '"position":1') }, 'is damaged'],
      ['in.txt', { journal: record.replace('"version":1', '"version":2') }, 'newer release'],
    ])('%s is refused, case %#', (flags, files, cause) => {
      const refusal = { status: 2, stderr: expect.stringContaining(cause) };
      expect(resume(flags, files)).toMatchObject(refusal);
      expect(read('full.mrg') === (files.output ?? partial)).toBe(true);
      expect(read('full.mrg.resume')).toBe(files.journal ?? record);
    });
  });

  test('goes on with a mended file, after a run that stopped at its fault', () => {
    const flags = 'in.txt --constraints free.jsonl -o mended.mrg';
    fs.writeFileSync(path('free.jsonl'), '\n'.repeat(3000));
    expect(run(args(flags)).stderr).toMatch(/ends after 3000 lines.*\n$/);
    fs.appendFileSync(path('free.jsonl'), '\n'.repeat(1000));
    expect(run(args(`${flags} --resume`)).stderr).toMatch(/^Going on after 2,937/);
    expect(isPlain('mended.mrg')).toBe(true);
  });

  test('goes on with a file that the first release left', () => {
    const fixture = (extension) => `${CHECKOUT}/test/fixtures/version-1.${extension}`;
    fs.copyFileSync(fixture('resume'), path('old.mrg.resume'));
    fs.writeFileSync(path('old.mrg'), '(ROOT (S (NP (PRP it)) (VP (VBD fell)) (. .)))\n\n(RO');
    const flags = ['--input', 'tokens', '-o', 'old.mrg', '--resume', '-m', fixture('espalier')];
    const { stderr } = run(['parse', ...flags], 'it fell .\n\nshe slept .\n');
    expect(stderr).toMatch(/Going on after 1 sentence.*Parsed 2 sentences/s);
    expect(read('old.mrg')).toMatch(/^\(ROOT .*fell.*\n\n\(ROOT .*slept.*\n$/);
  });

  test('needs a file', () => {
    expect(run(args('in.txt --resume'))).toMatchObject({ status: 2, stdout: '' });
  });
});

test.runIf(fs.existsSync('/dev/full'))(
  'a full disk ends the run, even on an open pipe',
  async () => {
    const child = start(args('-o /dev/full'));
    const messages = child.stderr.toArray();
    child.stdin.write('it fell\n');
    expect(await once(child, 'exit')).toEqual([1, null]);
    expect(String(await messages)).toBe('/dev/full: cannot be written: the disk is full\n');
  },
);
