import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../../../run-espalier.js';

const { run } = scratchFolder();
const LINES = 'she moved the pear into the shed .\n\nshe moved the branch of the pear .\n';
const HEADS = [[2, 0, 4, 2, 2, 7, 5, 2], undefined, [2, 0, 4, 2, 4, 7, 5, 2]];

function parse(type, flags, input = LINES) {
  const model = join(CHECKOUT, `test/fixtures/${type}-version-2.espalier`);
  const usual = '--input tokens --output json --threads 1';
  return run(['parse', '-m', model, ...`${usual} ${flags}`.trim().split(' ')], input);
}

function records({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return stdout.trimEnd().split('\n').map(JSON.parse);
}

const outcome = ({ brackets, score, heads, fallback }) => ({ brackets, score, heads, fallback });

describe.each([
  ['factored', ['ucs', 'hastar', 'agenda-ctf --threshold 20', 'ctf', 'exhaustive']],
  [
    'joint',
    ['ucs', 'hastar', 'agenda-ctf', 'exact', 'astar --heuristic cfg', 'astar --threshold 9'],
  ],
])('espalier parse, with a %s model', (type, searches) => {
  const best = records(parse(type, ''));

  test('attaches phrases by their words, and keeps a blank line', () => {
    expect(best.map(({ heads }) => (heads?.length ? heads : undefined))).toEqual(HEADS);
    expect(best[0].stats.popped).toBeGreaterThan(8);
  });

  test.each(searches)('--search %s finds the same parses', (search) => {
    expect(records(parse(type, `--search ${search}`)).map(outcome)).toEqual(best.map(outcome));
  });

  test('gives the same records on two threads', () => {
    const copies = 100;
    const all = records(parse(type, '--threads 2', LINES.repeat(copies)));
    const counted = (record) => ({ ...outcome(record), stats: record.stats });
    expect(all.map(counted)).toEqual(Array(copies).fill(best.map(counted)).flat());
  });

  test('writes its own heads as CoNLL-U, and reads that back', () => {
    const { stdout } = parse(type, '--output conllu', LINES.split('\n')[0]);
    expect(stdout).toContain('5\tinto\t_\t_\tIN\t_\t2\tdep');
    expect(outcome(records(parse(type, '--input conllu', stdout))[0])).toEqual(outcome(best[0]));
  });

  test('marks a spent budget, tags that no rule allows and a line that is too long', () => {
    const input = `she fell .\nthe/DT the/DT\n${'she fell . '.repeat(40)}\n`;
    const marked = records(parse(type, '--input tagged --max-items 2', input));
    expect(marked.map(({ fallback, heads }) => [fallback, heads.length])).toEqual([
      ['budget', 3],
      ['joined', 2],
      ['split', 120],
    ]);
  });
});

test('a factored model draws, and parses with one part alone', () => {
  expect(parse('factored', '--output svg', 'she fell .').stdout).toMatch(/<svg.*>VBD</s);
  const { stdout } = parse('factored', '--part dependencies --output brackets', 'she fell .');
  expect(stdout).toBe('(ROOT (X (PRP she) (VBD fell) (. .)))\n');
});

test.each([
  ['factored', '--search bhastar', 'needs a latent model'],
  ['factored', '--kbest 3', '"kbest" does not apply to a factored model'],
  ['factored', '--heuristic learned', 'has no learned heuristic'],
  ['factored', '--threshold 5', 'needs agenda-ctf, or astar with a learned heuristic'],
  ['joint', '--part pcfg', 'no parts that parse alone'],
])('with a %s model, %s is wrong usage', (type, flags, reason) => {
  const { status, stdout, stderr } = parse(type, flags);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(reason);
});
