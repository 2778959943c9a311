/** `unit` needs only Node. `ci` needs ../shared, Chromium, Redis, git and the package registry. */
import { defineConfig } from 'vitest/config';

const CI_ONLY = ['test/{shared,package,browser,redis}/**/*.test.{ts,js}'];

export default defineConfig({
  test: {
    // The default leaves a core unused, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,js}'],
          exclude: CI_ONLY,
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      { test: { name: 'ci', include: CI_ONLY, testTimeout: 400_000, hookTimeout: 400_000 } },
    ],
  },
});
