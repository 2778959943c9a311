/** The manual's Vite examples, built and in the dev server, in a project that has the package. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, createServer, preview } from 'vite';
import { expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/parts/browser/chromium.js';
import { CHECKOUT } from '../run-espalier.js';

/** What each example's page then shows. */
const SHOWN = {
  'main.js': '(ROOT (S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .)))',
  'page.js': 'ROOT S NP DT The NN dog VP VBD barked . .',
};
const LOOPBACK = { host: '127.0.0.1', port: 0 };

export async function checkVite(root) {
  const manual = readFileSync(join(CHECKOUT, 'docs/guides/browser.md'), 'utf8');
  for (const [, code, name] of manual.matchAll(/```javascript\n(\/\/ (\S+).*?)```/gs)) {
    writeFileSync(join(root, name), code);
  }
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const config = { root, configFile: false, logLevel: 'warn' };
  const servers = {
    dev: async () => (await createServer({ ...config, server: LOOPBACK })).listen(),
    built: async () => (await build(config), preview({ ...config, preview: LOOPBACK })),
  };

  for (const [script, shown] of Object.entries(SHOWN)) {
    writeFileSync(join(root, 'index.html'), `<script type="module" src="/${script}"></script>`);
    for (const [mode, start] of Object.entries(servers)) {
      const server = await start();
      const page = await browser.newPage();
      const errors = [];
      page.on('pageerror', ({ message }) => errors.push(message));
      try {
        await page.goto(server.resolvedUrls.local[0]);
        const text = async () =>
          errors[0] ?? (await page.innerText('body')).replace(/\s+/g, ' ').trim();
        await expect.poll(text, { timeout: 60_000, message: `${script}, ${mode}` }).toBe(shown);
      } finally {
        await page.close();
        await server.close();
      }
    }
  }
}
