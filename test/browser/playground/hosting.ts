/** Pages that the command writes: the exported site on a plain host, and `draw --output html` on disk. */
import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { serveFiles } from '../../../bench/parts/browser/chromium.js';
import { CHECKOUT } from '../../run-espalier.js';
import {
  expectAccessible,
  LONG,
  page,
  parser,
  path,
  PHONE,
  requests,
  run,
  shown,
  soon,
  textsOf,
} from './site.js';

describe('written pages', () => {
  test('the exported site works under any path, and no cached model outlives its file', async () => {
    expect(run(['playground', '--export', 'any/path', '-m', 'toy.espalier']).status).toBe(0);
    const host = await serveFiles(path);
    const cached = () =>
      page.evaluate(
        `caches.open('espalier-models').then((cache) => cache.keys()).then((keys) => keys.map(({ url }) => url))`,
      );
    try {
      await page.goto(`${host.origin}/any/path/index.html#text=a+bird+slept.&pattern=VP`);
      await shown('#matches').toBe('slept');
      expect(await textsOf('#model-menu option')).toEqual(['Default model']);
      await soon(cached).toHaveLength(1);
      const [first] = await cached();

      copyFileSync(
        join(CHECKOUT, 'test/fixtures/factored-version-2.espalier'),
        path('any/path/model.espalier'),
      );
      await page.reload();
      await shown('#model').toContain('a factored model');
      await shown('#alternatives').toContain('its best tree only');
      await soon(async () => (await cached()).map((url) => url === first)).toEqual([false]);

      rmSync(path('any/path/model.espalier'));
      await page.reload();
      await shown('#alert-text').toBe(
        'model.espalier: the model could not be downloaded: the server answered 404.',
      );
      await page.fill('#text', '[S [NP cats] [VP purr]]');
      await shown('#tree .word').toBe('cats purr');
    } finally {
      host.close();
    }
    await page.goto(pathToFileURL(path('any/path/index.html')).href);
    await shown('#error').toContain('Serve this folder');
  });

  test('a page of trees fetches nothing, shows a long tree whole, and is accessible on a phone too', async () => {
    const trees = `${parser.parse(LONG)[0].brackets}\n(X (<b> <script>alert</script>))\n`;
    expect(run(['draw', '--output', 'html', '-o', 'trees.html'], trees).status).toBe(0);
    const before = requests.length;
    await page.goto(pathToFileURL(path('trees.html')).href);
    expect(requests.slice(before)).toHaveLength(1);
    expect((await textsOf('#tree-2 svg text')).join(' ')).toBe('X <b> <script>alert</script>');
    const overflow = () => page.$eval('.picture', (box) => box.scrollWidth - box.clientWidth);
    expect(await overflow()).toBe(0);
    await page.setViewportSize(PHONE);
    expect(await overflow()).toBeGreaterThan(0);
    await expectAccessible();
    await page.getByLabel('Shrink').check();
    expect(await overflow()).toBe(0);
  });
});
