import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../run-espalier.js';
import { toyTreebank } from '../../toy-treebank.js';

const { run, path } = scratchFolder({
  'train.mrg': toyTreebank(100),
  'dev.mrg': toyTreebank(10, 2),
  'last.heads': 'S right\nVP right\n',
  'bad.heads': 'S left VP\nNP sideways NN\n',
});
const train = (flags) => run(['train', 'train.mrg', ...flags.split(' ')]);
const parse = (model) =>
  JSON.parse(run(['parse', '-m', model, '--output', 'json', '--text', 'the pear fell.']).stdout);

describe('espalier train, for a lexicalized model', () => {
  test('--type factored takes its parts, and warns of what it ignores', () => {
    const result = train(
      '--type factored --pcfg pa --dependencies basic --dev dev.mrg --cycles 2 -o f',
    );
    expect(result.stderr).toContain('"cycles" has no effect');
    expect(JSON.parse(run(['inspect', 'f', '--output', 'json']).stdout)).toMatchObject({
      type: 'factored',
      training: { trees: 100 },
      lexicalized: { pcfg: 'pa', dependencies: 'basic' },
    });
    expect(parse('f')).toMatchObject({ heads: [2, 3, 0, 3], fallback: null });
  });

  test('--type joint follows the head rules, and gives the same file on any threads', () => {
    const { stderr } = train('--type joint --head-rules last.heads --threads 1 -o one');
    expect(stderr.match(/no head rule for .*"NP"/g)).toHaveLength(1);
    train('--type joint --head-rules last.heads --threads 2 -o two');
    expect(readFileSync(path('one')).equals(readFileSync(path('two')))).toBe(true);
    expect(parse('one').heads).toEqual([4, 1, 4, 0]);
  });

  test.each([
    ['--type factored --head-rules bad.heads', /bad\.heads.*2/],
    ['--type joint --pcfg latent', /needs the PCFG basic, pa or ling/],
    ['--type factored --dependencies val --learn-heuristic', /needs the dependencies basic/],
  ])('refuses %s', (flags, message) => {
    const { status, stderr } = train(`${flags} -o none`);
    expect(status).not.toBe(0);
    expect(stderr).toMatch(message);
  });
});
