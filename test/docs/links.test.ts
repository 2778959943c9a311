import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../run-espalier.js';
import { DOCS_FILES, PAGES, textOf } from './pages.js';

const exists = (path) => existsSync(join(CHECKOUT, path));
const prose = (page) => textOf(page).replace(/^```.*?^```/gms, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** Those within the checkout. */
function linksOf(page) {
  const links = prose(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  return [...links].map(([, file, anchor]) => ({
    target: file ? join(dirname(page), file) : page,
    anchor,
  }));
}

test.each(PAGES)('the links and source files that %s names exist', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !exists(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  const paths = prose(page).matchAll(
    /`((?:src|kernels|test|bench|scripts|examples|distil|docs)\/[\w./-]*)`/g,
  );
  const missing = [...paths].map(([, path]) => path).filter((path) => !exists(path));
  expect([...broken, ...missing]).toEqual([]);
});

test('links lead from the README to every page and picture', () => {
  const reached = new Set(['README.md']);
  for (const page of reached) {
    if (PAGES.includes(page)) for (const { target } of linksOf(page)) reached.add(target);
  }
  expect(DOCS_FILES.filter((file) => !reached.has(file))).toEqual([]);
});

test('the pages that the code names exist', () => {
  const named = ['src', 'kernels', 'bench', 'scripts', 'distil', 'test']
    .flatMap((folder) =>
      readdirSync(join(CHECKOUT, folder), { recursive: true }).map((name) => join(folder, name)),
    )
    .filter((file) => /\.(ts|js|py)$/.test(file))
    .flatMap((file) => textOf(file).match(/\bdocs\/[\w/-]+\.md/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((page) => !exists(page))).toEqual([]);
});
