/** The manual's pages, as paths from the root of the checkout. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT } from '../run-espalier.js';

/** Every file under docs/, pictures included. */
export const DOCS_FILES = readdirSync(join(CHECKOUT, 'docs'), { recursive: true })
  .map((name) => join('docs', name))
  .filter((path) => /\.\w+$/.test(path))
  .sort();

export const PAGES = ['README.md', ...DOCS_FILES.filter((path) => path.endsWith('.md'))];

/** What a newcomer runs first. `npm test` runs their examples, and `test:ci` all the others. */
export const FIRST_PAGES = ['README.md', join('docs', 'tutorial.md')];

export const textOf = (page) => readFileSync(join(CHECKOUT, page), 'utf8');
