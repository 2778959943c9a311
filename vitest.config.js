/**
 * `unit` needs only Node, and is quick. `ci` has the tests that need ../shared, Chromium, Redis,
 * OpenFst, git or the package registry, and two kinds of file that are known by their names:
 *
 *   *.slow.test.ts    runs only in `ci`. Most of these start the command many times.
 *   *.sweep.test.ts   runs in both: on a few cases in `unit`, and on all in `ci`. See test/sweep.ts.
 */
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const CI_ONLY = [
  'test/{shared,package,browser,redis}/**/*.test.{ts,js}',
  'test/**/*.slow.test.{ts,js}',
];

const SWEEPS = 'test/**/*.sweep.test.{ts,js}';

/** The build is plain JavaScript, which Node loads faster than Vite transforms it. */
const BUILD = new RegExp(
  `^${fileURLToPath(new URL('dist/', import.meta.url)).replace(/\W/g, '\\$&')}`,
);
const server = { deps: { external: [BUILD] } };

/** These take minutes. If one started late, it would leave the other cores idle at the end. */
const LONGEST = /(?:install|bench)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(LONGEST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  test: {
    // The default leaves a core unused, which on two cores doubles the time.
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,js}'],
          exclude: CI_ONLY,
          // Files share a process, so that src/ is loaded once a core and not once a file.
          // A test must therefore undo its mocks, and leave imported values as they were.
          isolate: false,
          server,
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'ci',
          include: [...CI_ONLY, SWEEPS],
          env: { FULL_SWEEPS: '1' },
          server,
          testTimeout: 400_000,
          hookTimeout: 400_000,
        },
      },
    ],
  },
});
