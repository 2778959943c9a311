/** The benchmark's scripts on tiny subsets, without the Berkeley Parser. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { measure } from '../../bench/harness/measure.js';
import { CHECKOUT } from '../run-espalier.js';
import { scratchFiles } from '../scratch-files.js';

function bench(...args: string[]) {
  const options = { encoding: 'utf8', env: { ...process.env, BERKELEY_JAR: '' } } as const;
  return spawnSync(process.execPath, [join(CHECKOUT, 'bench/run.js'), ...args], options);
}

test('a quick run is marked, says that the peer is absent, and reuses its model', () => {
  const path = scratchFiles({});
  const { status, stdout, stderr } = bench('training', 'pruning', '--quick', '--out', path());
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('## Training (quick run: not a measurement)');
  expect(stdout).toContain('The Berkeley Parser is left out');
  expect(stdout).toMatch(/^\| Espalier \| [\d.]+ s \| – \| \d+ MB \| [\d.]+ \|$/m);
  expect(stderr.match(/^espalier train /gm)).toHaveLength(1);

  const { quick, figures } = JSON.parse(readFileSync(path('quick/pruning.json'), 'utf8'));
  expect(quick).toBe(true);
  expect(figures.rows.map((row) => row.exhaustive.f1 > 0)).toEqual([true, true]);
});

test('a missing file is named before anything runs', () => {
  const path = scratchFiles({});
  const { status, stdout, stderr } = bench(
    'all',
    '--quick',
    '--out',
    path(),
    '--model',
    path('absent'),
  );
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(`${path('absent')} does not exist`);
});

test("a child's CPU time and peak memory agree with its own account", async () => {
  const output = scratchFiles({})('usage.json');
  const script = `
    globalThis.held = Buffer.alloc(2e8, 1);
    while (process.cpuUsage().user < 3e5);
    setTimeout(() => console.log(JSON.stringify(process.resourceUsage())), 500);`;
  const { cpu, memory } = await measure([process.execPath, '-e', script], { output });
  const own = JSON.parse(readFileSync(output, 'utf8'));
  expect(Math.abs(cpu - (own.userCPUTime + own.systemCPUTime) / 1e6)).toBeLessThan(0.2);
  expect(memory / (own.maxRSS * 1024)).toBeCloseTo(1, 1);
});
