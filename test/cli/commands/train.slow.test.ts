import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../run-espalier.js';
import { toyTreebank } from '../../toy-treebank.js';

const { run, start, path } = scratchFolder({
  'train.mrg': toyTreebank(300),
  'dev.mrg': toyTreebank(20, 2),
  'bad.mrg': `${toyTreebank(2)}(ROOT (S (NP (PRP it))\n${toyTreebank(50)}`,
  'empty.mrg': '',
  'vectors.txt': 'the 1 0 0\npear 0 1 0.5\nwall 0 1 -0.5\n',
  'kept.espalier': 'an earlier model',
});
const train = (flags) => run(['train', ...flags.split(' ')]);
const inspect = (model) => JSON.parse(run(['inspect', model, '--output', 'json']).stdout);

describe('espalier train', () => {
  test('reports each cycle, and writes a model that inspect describes and parse uses', () => {
    const result = train(
      'train.mrg --dev dev.mrg --cycles 1 --seed 5 --product 2 --type latent --guide small ' +
        '--vectors vectors.txt --credit Ann --credit Bo --licence CC0 -o toy.espalier',
    );
    expect(result).toMatchObject({ status: 0, stdout: '' });
    expect(result.stderr).toMatch(/^Grammar \d, cycle 1: \d+ symbols, \d+ rules, F1 \d+\.\d\d$/m);
    expect(result.stderr).not.toContain('\x1b');
    expect(existsSync(path('toy.espalier.checkpoint'))).toBe(false);

    expect(inspect('toy.espalier')).toMatchObject({
      training: { cycles: 1, seed: 5, product: 2, guide: 'small' },
      credits: ['Ann', 'Bo'],
      licence: 'CC0',
    });
    expect(run(['inspect', 'toy.espalier']).stdout).toMatch(
      /Credit +Ann\n.*Level +Symbols +Rules\n.*\nDT-0 +(the|a|every)/s,
    );
    expect(run(['parse', '-m', 'toy.espalier', '--text', 'the pear fell.']).stdout).toBe(
      '(ROOT (S (NP (DT the) (NN pear)) (VP (VBD fell)) (. .)))\n',
    );
  });

  test('goes on after a kill, to the model that an unbroken run gives', async () => {
    const flags = 'train.mrg --cycles 3 --guide small';
    writeFileSync(path('resumed'), 'an earlier model');
    const child = start(['train', ...`${flags} --threads 1 -o resumed`.split(' ')]);
    const exit = once(child, 'exit');
    while (!existsSync(path('resumed.checkpoint')) && child.exitCode === null) await setTimeout(2);
    child.kill('SIGKILL');
    await exit;
    expect(readFileSync(path('resumed'), 'utf8')).toBe('an earlier model');

    expect(train(`${flags} --threads 1 -o resumed`).stderr).toContain(
      'Resuming from resumed.check',
    );
    writeFileSync(path('whole.checkpoint'), 'ESPCHECK, but damaged');
    expect(train(`${flags} --threads 2 -o whole`).stderr).toContain('starting afresh');
    expect(readFileSync(path('resumed')).equals(readFileSync(path('whole')))).toBe(true);
    expect(existsSync(path('resumed.checkpoint'))).toBe(false);
  });

  test('says at Ctrl-C that the run can be resumed', async () => {
    const child = start(
      'train train.mrg --cycles 8 --product 16 --guide none --threads 1 -o stopped'.split(' '),
    );
    let log = '';
    child.stderr.on('data', (chunk) => (log += chunk));
    const closed = once(child, 'close');
    while (!log.includes('cycle 1') && child.exitCode === null) await setTimeout(2);
    child.kill('SIGINT');
    expect(await closed).toEqual([null, 'SIGINT']);
    expect(log).toContain('same command again to resume');
  });

  test('passes over a bad tree on request', () => {
    const { status, stderr } = train('bad.mrg --skip-bad --cycles 0 --guide none -o skipped');
    expect(status).toBe(0);
    expect(stderr).toMatch(/bad.mrg:3:.*skipped\nTraining on 52 trees/);
  });

  test.each([
    ['bad.mrg -o kept.espalier', 1, /^bad.mrg:3:/],
    ['empty.mrg -o kept.espalier', 1, /^empty.mrg: .*no trees/],
    ['train.mrg --dev none.mrg -o kept.espalier', 1, /^none.mrg: no such file/],
    ['train.mrg --vectors dev.mrg -o kept.espalier', 1, /^dev.mrg:1: /],
    ['train.mrg -o no/such', 1, /^no\/such: cannot be written/],
    ['train.mrg -o train.mrg', 2, /also an input/],
    ['train.mrg --cycles 1.5 -o kept.espalier', 2, /whole number from 0 to 8/],
    ['train.mrg', 2, /required option/],
  ])('refuses %s before training', (flags, status, message) => {
    expect(train(flags)).toMatchObject({ status, stderr: expect.stringMatching(message) });
    expect(readFileSync(path('kept.espalier'), 'utf8')).toBe('an earlier model');
  });
});
