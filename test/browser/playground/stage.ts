/** The tree on its stage: how it opens, and what the mouse, the keyboard and fingers do with it. */
import { describe, expect, test } from 'vitest';
import {
  button,
  context,
  DESKTOP,
  expectAccessible,
  LONG,
  outOfView,
  page,
  PHONE,
  shown,
  soon,
  textsOf,
  toggle,
  type,
} from './site.js';

const label = (text) =>
  page.locator('#tree .node', { has: page.getByText(text, { exact: true }) }).first();
const folds = () => page.locator('#tree .fold').count();
const matrix = () =>
  page.$eval('#tree > svg > g', (layer) => {
    const { a: scale, e: x, f: y } = layer.getCTM();
    return { scale, x, y };
  });

/** All of the tree is in view, in type of at least 11 pixels, and no text lies on another. */
async function expectLegible() {
  await page.evaluate('scrollTo(0, 0)');
  await soon(outOfView).toEqual([]);
  expect(await textsOf('#tree .phrase')).toContain('ROOT');
  const size = Number(await page.getAttribute('#tree .word', 'font-size'));
  expect(size * (await matrix()).scale).toBeGreaterThan(11);
  const boxes = await page.$$eval('#tree text', (texts) =>
    texts.map((text) => ({ ...text.getBoundingClientRect().toJSON(), text: text.textContent })),
  );
  // A text's box is higher than its letters.
  const meet = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && Math.abs(a.top - b.top) < a.height / 2;
  const clashes = boxes.flatMap((a, i) =>
    boxes
      .slice(0, i)
      .filter((b) => meet(a, b))
      .map((b) => [a.text, b.text]),
  );
  expect(clashes).toEqual([]);
}

describe('the stage', () => {
  test('shows 84 tokens whole and legible with some phrases folded, and 42 with none', async () => {
    await type(`${LONG.slice(0, -1)}, and ${LONG.replace('Although', 'although')}`);
    await expectLegible();
    expect(await folds()).toBeGreaterThan(0);
    await type(LONG);
    await expectLegible();
    expect([await folds(), (await textsOf('#tree .word')).length]).toEqual([0, 42]);
  });

  test('keeps each word under its tag, or with Compact off all words on one line', async () => {
    const heights = (kind) =>
      page.$$eval(`#tree .${kind}`, (texts) => texts.map((text) => text.getAttribute('y')));
    const [tags, words] = [await heights('tag'), await heights('word')];
    expect(new Set(words.map((y, i) => y - tags[i]))).toEqual(new Set([15]));
    expect(new Set(words).size).toBeGreaterThan(5);
    await toggle('Compact');
    await button('Unfold all').click();
    expect(new Set(await heights('word')).size).toBe(1);
    await toggle('Compact');
  });

  test('pointing at a node explains it and marks its words in the text, and the other way round', async () => {
    await label('WHNP').hover();
    await shown('#explanation').toMatch(/^WHNP wh-noun phrase · “who” · \S+% sure$/);
    await label('PP').hover();
    expect((await textsOf('#text-marks .pointed')).join('')).toBe('before the winter');
    const { x, y, height } = await page.locator('#text-marks >> text="engineers"').boundingBox();
    await page.mouse.move(x + 20, y + height / 2);
    await shown('#tree .pointed').toBe('NNS engineers');
    await page.mouse.move(0, 0);
    await page.focus('#text');
    await page.$eval('#text', (area) => area.setSelectionRange(10, 15));
    await shown('#tree .pointed').toBe('NP the committee');
  });

  test('the mouse folds, drags and zooms, and a plain wheel scrolls the page', async () => {
    await label('SBAR').click();
    expect([await folds(), (await textsOf('#tree .word')).length]).toEqual([1, 42]);
    await label('SBAR').click();
    expect(await folds()).toBe(0);

    const start = await matrix();
    await page.mouse.move(700, 650);
    await page.mouse.down();
    await page.mouse.move(600, 620);
    await page.mouse.up();
    expect((await matrix()).x).toBeCloseTo(start.x - 100, 1);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await soon(async () => (await matrix()).scale).toBeGreaterThan(1.1 * start.scale);
    await page.mouse.wheel(0, 100);
    await soon(() => page.evaluate('scrollY')).toBe(100);
    await button('Fit').click();
    await expectLegible();
  });

  test('what the user has folded stays so when a switch changes the tree', async () => {
    await label('SBAR').click();
    for (let turn = 0; turn < 2; turn++) {
      await toggle('Function tags');
      expect((await textsOf('#tree .node:has(.fold) .phrase'))[0]).toMatch(/^SBAR/);
    }
    await button('Unfold all').click();
    await toggle('Compact');
    await toggle('Compact');
    expect(await folds()).toBe(0);
  });

  test('the keyboard walks, folds, zooms and moves, and keeps its node in view', async () => {
    await button('Fit').press('Tab');
    await page.keyboard.press('Home');
    await shown('#explanation').toMatch(/^ROOT top of the tree/);
    const { scale } = await matrix();
    for (const key of ['+', '+', '+', 'ArrowDown', 'ArrowDown']) await page.keyboard.press(key);
    expect((await matrix()).scale).toBeCloseTo(scale * 1.25 ** 3);
    await shown('#explanation').toMatch(
      /^SBAR subordinate clause · “Although the committee … before the winter”/,
    );
    expect(await outOfView('#tree .focused text')).toEqual([]);
    await page.keyboard.press('Enter');
    expect(await folds()).toBe(1);
    for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await shown('#explanation').toMatch(/^NP noun phrase · “the engineers/);
    const { x } = await matrix();
    await page.keyboard.press('Shift+ArrowRight');
    expect((await matrix()).x).toBeCloseTo(x - 60, 1);
    await page.keyboard.press('0');
    await shown('#tree .focused .phrase').toBe('NP');
    await expectLegible();
  });

  test('on a phone the whole sentence is in view, and fingers unfold, drag, pinch and scroll', async () => {
    await page.setViewportSize(PHONE);
    await soon(folds).toBeGreaterThan(1);
    await expectLegible();
    expect(await textsOf('#tree .word')).toHaveLength(42);
    await toggle('Dependency arcs');
    const lines = await page.$$eval('#arcs-picture .word', (words) =>
      words.map((word) => Math.round(word.getBoundingClientRect().bottom / 40)),
    );
    expect(Math.max(...lines) - Math.min(...lines)).toBeLessThan(2);
    await expectAccessible();
    await toggle('Dependency arcs');
    await page.evaluate('scrollTo(0, 0)');

    const session = await context.newCDPSession(page);
    const { y } = await page.locator('#tree').boundingBox();
    /** Each step has the place of every finger. */
    const swipe = async (...steps) => {
      for (const [i, fingers] of steps.entries()) {
        const touchPoints = fingers.map(([x, down], id) => ({ x, y: y + down, id }));
        await session.send('Input.dispatchTouchEvent', {
          type: i === 0 ? 'touchStart' : 'touchMove',
          touchPoints,
        });
      }
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    };
    const tags = (await textsOf('#tree .tag')).length;
    await page.locator('#tree .node:has(.fold) .phrase').first().tap();
    await soon(async () => (await textsOf('#tree .tag')).length).toBeGreaterThan(tags);

    const { scale } = await matrix();
    await swipe(
      ...[40, 60, 80].map((half) => [
        [195 - half, 100],
        [195 + half, 100],
      ]),
    );
    await soon(async () => (await matrix()).scale).toBeCloseTo(2 * scale, 1);
    const before = await matrix();
    await swipe([[200, 150]], [[200, 120]], [[200, 100]]);
    await soon(async () => (await matrix()).y).toBeCloseTo(before.y - 50, 0);
    expect(await page.evaluate('scrollY')).toBe(0);
    await button('Fit').tap();
    await swipe([[200, 200]], [[200, 150]], [[200, 100]]);
    await soon(() => page.evaluate('scrollY')).toBeGreaterThan(0);
  });

  test('on a phone an alternative is unfolded as far as what differs', async () => {
    for (const radio of (await page.getByRole('radio').all()).slice(1)) {
      await radio.tap();
      await page.evaluate('scrollTo(0, 0)');
      const labels = '#tree .node.changed text';
      expect((await outOfView(labels)).length).toBeLessThan((await textsOf(labels)).length);
    }
    expect(await page.getByRole('radio').last().isChecked()).toBe(true);
    await page.setViewportSize(DESKTOP);
  });
});
