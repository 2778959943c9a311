import { expect, test } from 'vitest';
import { scratchFolder } from '../../../run-espalier.js';
import { toyTreebank } from '../../../toy-treebank.js';

const LINES = 'the old gardener stood near a wall .\n\nthey slept .\n';
const { run } = scratchFolder({ 'train.mrg': toyTreebank(60) });
run('train train.mrg -o toy --cycles 2 --product 2 --guide none --threads 1'.split(' '));

function parse(flags, threads = 1) {
  const args = `parse -m toy --input tokens --output json --threads ${threads} ${flags}`;
  const result = run(args.split(' '), LINES);
  const lines = result.stdout.split('\n').filter(Boolean);
  return { ...result, records: lines.map((line) => JSON.parse(line)) };
}
const best = parse('--search exhaustive --objective viterbi').records;

test.each([
  'exact',
  'ucs',
  'astar --levels -1',
  'hastar --levels 0,1 --project-tags',
  'bhastar',
  'agenda-ctf --threshold 20',
])('--search %s gives the best derivations, and says which grammar it uses', (flags) => {
  const { status, stderr, records } = parse(`--search ${flags}`);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain("uses the first of the model's 2 grammars");
  expect(records.map(({ brackets }) => brackets)).toEqual(best.map(({ brackets }) => brackets));
  expect(records[0].score).toBeCloseTo(best[0].score, 4);
  expect(records[0].stats.popped).toBeGreaterThan(15);
});

test('threads change nothing, and the notice comes once', () => {
  const [one, two] = [1, 2].map((threads) => parse('--search hastar', threads));
  expect(two.stdout).toBe(one.stdout);
  expect(two.stderr.match(/uses the first/g)).toHaveLength(1);
});

test('a spent budget is marked, and is no failure', () => {
  const { status, records } = parse('--search astar --max-items 10');
  expect([status, records[0].fallback, records[0].brackets]).toEqual([
    0,
    'budget',
    best[0].brackets,
  ]);
});

test.each([
  ['--search hastar --levels 7', 'the levels from -1 to 1, not 7'],
  ['--search hastar --levels 0-1', 'whole numbers with commas'],
  ['--search exact --max-seconds 0', 'a number above 0'],
])('%s is wrong usage', (flags, reason) => {
  const { status, stdout, stderr } = parse(flags);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(reason);
});
