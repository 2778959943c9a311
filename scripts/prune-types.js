/** Deletes the declarations that no entry point leads to: four in five, each a block on the disk. */
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { builtFiles } from './built-files.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const all = builtFiles('.d.ts');
const needed = new Set(all.filter((file) => dirname(file) === 'dist'));
for (const file of needed) {
  const imports = readFileSync(file, 'utf8').matchAll(
    /(?:from |import[ (])['"](\.[^'"]+)\.js['"]/g,
  );
  for (const [, path] of imports) needed.add(join(dirname(file), `${path}.d.ts`));
}
for (const file of all) if (!needed.has(file)) rmSync(file);
