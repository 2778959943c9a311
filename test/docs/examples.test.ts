/**
 * Runs the manual's examples in order. `sh` blocks must succeed; `console` blocks must print the
 * lines that are not commands, and `js` blocks what their arrow comments show.
 */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHECKOUT, COMMAND, scratchFolder } from '../run-espalier.js';
import { toyTreebank } from '../toy-treebank.js';

const { cwd, path } = scratchFolder({
  'train.mrg': toyTreebank(100),
  'dev.mrg': toyTreebank(9, 2),
});
mkdirSync(path('node_modules'));
symlinkSync(CHECKOUT, path('node_modules/espalier'));
symlinkSync(join(CHECKOUT, 'examples'), path('examples'));

const env = { ...process.env, NODE: process.execPath, COMMAND, FORCE_COLOR: '0' };
const options = { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 };
const shell = (script) =>
  execFileSync('sh', ['-ec', `espalier() { "$NODE" "$COMMAND" "$@"; }\n${script}`], options);
const captured = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]).join('\n');

const RUNNERS = {
  sh: (code) => ({ printed: shell(code) }),
  console: (code) => ({
    printed: shell(captured(code, /^\$ (.*)/gm)),
    shown: captured(code, /^(?!\$ )(.+)/gm),
  }),
  js(code) {
    const file = path('example.mjs');
    writeFileSync(file, code);
    return {
      printed: execFileSync(process.execPath, [file], options),
      shown: captured(code, /^\/\/ → (.*)/gm),
    };
  },
};

function examplesOf(page) {
  const blocks = readFileSync(join(CHECKOUT, page), 'utf8').matchAll(
    /^```(sh|console|js)\n(.*?)^```/gms,
  );
  // test/package runs the commands that install.
  return [...blocks]
    .filter(([, , code]) => !code.startsWith('npm '))
    .map(([, language, code]) => [language, code]);
}

const manual = readdirSync(join(CHECKOUT, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];

describe.each(pages.filter((page) => examplesOf(page).length > 0))('%s', (page) => {
  test.each(examplesOf(page))('%s example %#', (language, code) => {
    const { printed, shown } = RUNNERS[language](code);
    if (shown) expect(printed.trim()).toBe(shown);
    else expect(printed).not.toBe('');
  });
});
