/**
 * Finds the parts. A part is a file under parts/ that exports `title`, `run` and, if they apply,
 * `usesBundled` and its own `options`. It goes by its file's name. The other files support the parts.
 */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inCheckout } from './checkout.js';

const FOLDER = inCheckout('bench/parts');

/** The parts by name. Those that train come first, since the others reuse their models. */
export async function findParts() {
  const parts = new Map();
  for (const file of readdirSync(FOLDER, { recursive: true })) {
    if (!file.endsWith('.js')) continue;
    const [name, part] = [basename(file, '.js'), await import(pathToFileURL(join(FOLDER, file)))];
    if (!part.title && !part.run) continue;
    if (!part.title || !part.run) throw new Error(`${file} must export both "title" and "run".`);
    if (parts.has(name)) throw new Error(`Two parts are named "${name}".`);
    parts.set(name, part);
  }
  const names = [...parts.keys()].sort();
  const training = names.filter((name) => name.startsWith('training'));
  return new Map([...training, ...names].map((name) => [name, parts.get(name)]));
}
