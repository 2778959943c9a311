/**
 * Sizes for the tests in `*.sweep.test.ts`. `npm test` runs each body on a few of its cases, and
 * `npm run test:ci` runs the same body on all of them.
 */
import { expect, test } from 'vitest';

function isFull(): boolean {
  const file = expect.getState().testPath;
  // Under another name, the file would never be run in full.
  if (!file?.includes('.sweep.test.')) throw new Error(`${file} must be named *.sweep.test.ts`);
  return process.env.FULL_SWEEPS === '1';
}

/** How many seeds or random cases to try. */
export function sweepSize({ few, all }: { few: number; all: number }): number {
  return isFull() ? all : few;
}

/** All of a list of cases, or in `npm test` those at the places that `few` gives. */
export function sweepCases<Case>(cases: Case[], { few }: { few: number[] }): Case[] {
  return isFull() ? cases : few.map((place) => cases[place]);
}

/** For a test that shows nothing on a small input. Only `npm run test:ci` runs it. */
export function fullOnly() {
  return test.runIf(isFull());
}
