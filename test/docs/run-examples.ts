/**
 * Runs a page's examples in order, in a folder of its own. `sh` blocks must succeed; `console` blocks
 * must print the lines that are not commands, and `js` blocks what their arrow comments show.
 */
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHECKOUT, COMMAND, scratchFolder } from '../run-espalier.js';
import { toyTreebank } from '../toy-treebank.js';
import { textOf } from './pages.js';

const env = { ...process.env, NODE: process.execPath, COMMAND, FORCE_COLOR: '0' };
const run = (program, args, cwd) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 });
const shell = (script, cwd) =>
  run('sh', ['-ec', `espalier() { "$NODE" "$COMMAND" "$@"; }\n${script}`], cwd);
const captured = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]).join('\n');

const RUNNERS = {
  sh: (code, cwd) => ({ printed: shell(code, cwd) }),
  console: (code, cwd) => ({
    printed: shell(captured(code, /^\$ (.*)/gm), cwd),
    shown: captured(code, /^(?!\$ )(.+)/gm),
  }),
  js(code, cwd) {
    writeFileSync(join(cwd, 'example.mjs'), code);
    return {
      printed: run(process.execPath, ['example.mjs'], cwd),
      shown: captured(code, /^\/\/ → (.*)/gm),
    };
  },
};

function examplesOf(page) {
  const blocks = textOf(page).matchAll(/^```(sh|console|js)\n(.*?)^```/gms);
  // test/package runs the commands that install.
  return [...blocks]
    .filter(([, , code]) => !code.startsWith('npm '))
    .map(([, language, code]) => [language, code]);
}

/** A folder with the package installed, its examples, and two small treebanks. */
function projectFolder() {
  const { cwd, path } = scratchFolder({
    'train.mrg': toyTreebank(100),
    'dev.mrg': toyTreebank(9, 2),
  });
  mkdirSync(path('node_modules'));
  symlinkSync(CHECKOUT, path('node_modules/espalier'));
  symlinkSync(join(CHECKOUT, 'examples'), path('examples'));
  return cwd;
}

export function testExamples(pages) {
  describe.each(pages.filter((page) => examplesOf(page).length > 0))('%s', (page) => {
    const cwd = projectFolder();
    test.each(examplesOf(page))('%s example %#', (language, code) => {
      const { printed, shown } = RUNNERS[language](code, cwd);
      // A table's byte-order mark and CRLF do not show on a page.
      if (shown) expect(printed.replace(/\ufeff|\r/g, '').trim()).toBe(shown.trim());
      else expect(printed).not.toBe('');
    });
  });
}
