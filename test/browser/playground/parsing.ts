/** The Parse tab: typing, switches, alternatives, links, and the third tab's pruning. */
import { describe, expect, test } from 'vitest';
import { readSvg } from '../../draw/read-svg.js';
import {
  address,
  button,
  clipboard,
  expectAccessible,
  LONG,
  openTab,
  outOfView,
  page,
  parser,
  saved,
  shown,
  soon,
  textsOf,
  toggle,
  type,
} from './site.js';

const ATTACHMENT = 'They discussed the plans in the garden.';

describe('the Parse tab', () => {
  test('shows the progress of the default model, and then a tree', async () => {
    await shown('#brackets').toBe(parser.parse(ATTACHMENT)[0].brackets);
    expect(await page.evaluate('[...seen].join()')).toMatch(
      /Loading the model: [\d.]+ of \d+\.\d MB/,
    );
    await soon(() => page.isVisible('#loading')).toBe(false);
    expect(page.workers()).toHaveLength(1);
  });

  // Which trees the English model lists is its own affair. The tests of models have a known ambiguity.
  test('lists alternatives of the k-best list, each told and marked, with shares that add up', async () => {
    const shares = (await textsOf('#alternatives b')).map((text) => Number(/\d+/.exec(text)[0]));
    expect(shares).toEqual(shares.toSorted((a, b) => b - a));
    expect(Math.abs(shares.reduce((sum, share) => sum + share) - 100)).toBeLessThan(shares.length);
    const best = await page.textContent('#brackets');
    await page.getByRole('radio').nth(1).check();
    await shown('#alternatives label:has(:checked) .claims').toMatch(/^“[^”]+” \w+ .*\.$/);
    expect(await page.locator('#tree .node.changed').count()).toBeGreaterThan(0);
    const others = parser.parse(ATTACHMENT, { kbest: 40 })[0].kbest.map(({ brackets }) => brackets);
    expect(others.filter((one) => one !== best)).toContain(await page.textContent('#brackets'));
    await button('Operators').click();
    await expectAccessible();
    await button('Close').click();
    expect(await page.isVisible('#operators')).toBe(false);
  });

  test('parses as the keys come, and marks the sentence under the caret', async () => {
    await page.fill('#text', '');
    await page.keyboard.type('A dog ran. A cat slept.');
    await shown('#tree .word').toBe('A cat slept .');
    await shown('#position, #text-marks .current').toBe('A cat slept. 2 of 2');
    await page.keyboard.press('Home');
    await shown('#text-marks .current').toBe('A dog ran.');
    await button('Next sentence').click();
    await page.press('#text', 'Control');
    expect(await page.textContent('#position')).toBe('2 of 2');
  });

  test('an example can be undone, by the button or by the keys', async () => {
    const own = await page.inputValue('#text');
    for (const undo of [() => button('Undo').click(), () => page.keyboard.press('Control+z')]) {
      await button('a question').click();
      await shown('#tree .word').toContain('Which apples');
      await undo();
      expect(await page.inputValue('#text')).toBe(own);
      await shown('#tree .word').toBe('A dog ran .');
    }
    expect(await button('Undo').isVisible()).toBe(false);
  });

  test('a chosen match scrolls into view, and a bad pattern gets a caret', async () => {
    await type(`${LONG} ${LONG.replace('repairs', 'paint')}`);
    await page.fill('#pattern', 'NP < (NNS < repairs)');
    await shown('#pattern-status, #matches button').toBe('1 match the repairs');
    await page.evaluate('scrollTo(0, 2000)');
    await button('the repairs').click();
    await shown('#position, #tree .chosen').toMatch(/^1 of 2 NP\S* the repairs$/);
    expect(await outOfView('#tree .chosen text')).toEqual([]);
    await page.fill('#pattern', 'NP <');
    await shown('#pattern-status pre').toBe('NP <\n    ^');
    expect(await page.locator('#tree .match').count()).toBe(0);
  });

  test('the switches add function tags, traces and arcs, as the library gives them', async () => {
    const text = 'The pears were sold.';
    const expectParse = (options) =>
      shown('#brackets').toBe(parser.parse(text, options)[0].brackets);
    await page.fill('#text', text);
    await page.fill('#pattern', 'NP-SBJ');
    await shown('#matches').toBe('The pears');
    await page.fill('#pattern', '');
    await expectParse({});
    await toggle('Traces');
    await expectParse({ emptyElements: true });
    expect(await page.locator('#tree .trace').count()).toBe(1);
    await toggle('Function tags');
    await expectParse({ emptyElements: true, functionTags: true });
    await toggle('Dependency arcs');
    const relations = parser.parse(text, { ud: true })[0].ud.map(({ relation }) => relation);
    expect((await textsOf('#arcs-picture .relation')).sort()).toEqual(relations.sort());
    await page.hover('#arcs-picture .relation >> text=det');
    await shown('#arcs-explanation').toBe('det determiner · “The” depends on “pears”');
    await shown('#arcs-picture .head').toBe('pears');
  });

  test('a link shows the same sentence, alternative and switches, and an old link opens the first sentence', async () => {
    await page.fill('#text', `Pears ripen. ${ATTACHMENT} Plums fall.`);
    await shown('#position').toBe('3 of 3');
    await soon(() => page.url()).toContain('sentence=3');
    await button('Previous sentence').click();
    await page.getByRole('radio').first().press('ArrowDown');
    await button('Copy').click();
    await soon(clipboard).toBe(await page.textContent('#brackets'));
    const brackets = await clipboard();
    expect(brackets).toContain('NP-SBJ');
    await button('Copy link').click();
    await soon(clipboard).toContain('sentence=2&alternative=2');
    const link = await clipboard();

    await page.goto(`${address}#text=Figs+rot%0ADates+keep&input=lines&pattern=VP`);
    await shown('#position, #tree .word').toBe('1 of 2 Figs rot');
    expect(await page.isVisible('#arcs-view')).toBe(false);
    await page.goto(link);
    await page.reload();
    await shown('#brackets').toBe(brackets);
    expect(await page.getByRole('radio').nth(1).isChecked()).toBe(true);
    expect(await page.isVisible('#arcs-view')).toBe(true);
    await page.goto(`${address}#sentence=x&alternative=99&input=none&tab=none`);
    await shown('#brackets').toBe(parser.parse(ATTACHMENT)[0].brackets);
  });

  test('pasted brackets, round or square, are drawn as they are written', async () => {
    await page.fill('#text', '( (S (NP-SBJ-1 (PRP It)) (VP (VBD sold) (NP (-NONE- *-1)))))');
    await shown('#tree .phrase').toBe('S NP-SBJ-1 VP NP');
    await toggle('Traces');
    await shown('#tree .phrase').toBe('S NP-SBJ VP');
    await toggle('Traces');
    await page.fill('#text', '[S [NP the cat] [VP purrs]]');
    await shown('#brackets').toBe('(S (NP the cat) (VP purrs))');
    await page.fill('#text', '(S (NP (DT the)\n(VP (VB go))');
    await shown('#error').toMatch(/^Line 1, column 1: unbalanced brackets/);
    await page.fill('#text', '[S [NP dogs] [VP [V');
    await shown('#error, #tree .word').toMatch(/lacks 3 closing "\]"\. dogs$/);
  });

  test('markup that is typed stays text, on the page and in what is saved', async () => {
    const words = '<script>alert(1)</script> <img/src/onerror=alert(2)> & ]]> PRP$ 50% 猫 שלום';
    await page.selectOption('#input', 'tokens');
    await page.fill('#text', words);
    await page.fill('#pattern', '/img/');
    await shown('#tree .word').toBe(words);
    await shown('#matches').toBe('<img/src/onerror=alert(2)>');
    expect(
      readSvg(String(await saved('Save SVG')))
        .texts('word')
        .join(' '),
    ).toBe(words);
    expect(String(await saved('Save LaTeX'))).toContain('[{50\\%}]');
    await openTab('Pruning and searches');
    await shown('#pruning .word').toContain('& ]]> PRP$');
    expect(await page.locator('main script, main img').count()).toBe(0);
    await page.selectOption('#input', 'text');
    await page.fill('#text', LONG);
  });

  test('the pruning of a long sentence fits the window, a level at a time', async () => {
    await shown('#pruning .word').toContain('Although the committee');
    const { y, height } = await page.locator('#charts').boundingBox();
    expect(y + height).toBeLessThan(768);
    const cells = page.locator('#pruning .cell > *');
    const finest = await cells.count();
    await page.getByRole('radio', { name: /^G3/ }).check();
    expect(await cells.count()).toBeGreaterThan(finest);
    await shown('#levels label:has(:checked) .note').toBe(`${await cells.count()} of 861 spans`);
    expect(await button('Compare the searches').isDisabled()).toBe(true);
    await page.fill('#text', 'Pears ripen.');
    await shown('#pruning .word').toBe('Pears ripen .');
    await expectAccessible();
  });

  test('a saved PNG is the SVG at twice its size, with ink on it', async () => {
    for (const name of ['Save the pruning as ', 'Save ']) {
      const [{ width, height }] = readSvg(String(await saved(`${name}SVG`))).elements;
      const png = await saved(`${name}PNG`);
      expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([2 * width, 2 * height]);
      const inked = await page.evaluate(async (text) => {
        const bytes = Uint8Array.from(atob(text), (one) => one.charCodeAt(0));
        const image = await createImageBitmap(new Blob([bytes]));
        const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
        canvas.drawImage(image, 0, 0);
        const { data } = canvas.getImageData(0, 0, image.width, image.height);
        let dark = 0;
        for (let i = 0; i < data.length; i++) if (data[i] < 128) dark++;
        return dark / data.length;
      }, png.toString('base64'));
      expect(inked).toBeGreaterThan(0.002);
      expect(inked).toBeLessThan(0.3);
      await page.getByRole('tab', { selected: true }).press('Home');
    }
    await page.fill('#pattern', '');
  });
});
