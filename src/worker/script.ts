/**
 * The text of main.ts with all that it imports, which scripts/build-worker.js writes over this
 * module in dist/. A bundler copies a string as it is, where it would lose a worker's file. The
 * command is bundled before that step, so its threads run the package's files.
 */
export const SCRIPT: string = '';
