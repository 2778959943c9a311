import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../run-espalier.js';

const manual = readdirSync(join(CHECKOUT, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];
const prose = (page) => readFileSync(join(CHECKOUT, page), 'utf8').replace(/^```.*?^```/gms, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links and source files that %s names exist', (page) => {
  const links = prose(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  const broken = [...links].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(CHECKOUT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const paths = prose(page).matchAll(/`((?:src|kernels|test|bench|scripts|examples)\/[\w./-]*)`/g);
  const missing = [...paths].filter(([, path]) => !existsSync(join(CHECKOUT, path)));
  expect([...broken, ...missing].map(([text]) => text)).toEqual([]);
});

test('the README lists every page', () => {
  expect(manual.filter((name) => !prose('README.md').includes(`(docs/${name})`))).toEqual([]);
});
