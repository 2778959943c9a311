import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { duration, ProgressDisplay } from '../../src/cli/progress.js';

function show(isTTY, reports) {
  const stream = Object.assign(new PassThrough(), { isTTY, columns: 80 });
  let time = 0;
  const display = new ProgressDisplay(stream, () => time);
  for (const [seconds, fraction] of reports) {
    time = 1000 * seconds;
    display.update({ stage: 'EM', fraction });
    if (isTTY) display.log('A line');
  }
  display.clear();
  return String(stream.read());
}

test('a log gets an occasional plain line, with the time left at the pace since the start', () => {
  const reports = [
    [0, 0.5],
    [10, 0.55],
    [40, 0.75],
    [41, 0.76],
  ];
  expect(show(false, reports)).toBe('50%: EM\n75%, about 40 s left: EM\n');
});

test('a terminal gets a bar', () => {
  const shown = show(true, [
    [0, 0],
    [60, 0.25],
  ]);
  expect(shown).toContain(`${'█'.repeat(6)}${'░'.repeat(18)} 25%, about 3 min left: EM`);
  expect(shown).toContain('A line\n');
});

test('long times are given in hours and minutes', () => {
  expect(duration(7_500_000)).toBe('2 h 5 min');
});
