/**
 * The packages that the build copies into dist/vendor. Installed, they take 17 MB, nearly all of it
 * in other builds, maps and types. They are development dependencies that src/ may import.
 */
export const VENDORED = [
  '@hono/node-server',
  '@lezer/markdown',
  'csv-parse',
  'entities',
  'fflate',
  'hono',
  'htmlparser2',
  'zod',
];
