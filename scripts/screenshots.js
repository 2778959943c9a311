/**
 * Renews the PNG files of docs/images, which show what the default model does. It needs a built
 * checkout and Chromium.
 */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../bench/parts/browser/chromium.js';
import { readSite, serveSite } from '../dist/node/server/playground.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const SENTENCE =
  'Although the committee had promised that the new bridge would be finished before the winter, ' +
  'the engineers who inspected the foundations last week told reporters that the work could not ' +
  'continue until the city had found more money for the repairs.';
/** As docs/papers/coarse-to-fine.md has it. */
const PRUNED = 'They discussed the plans for a pear tree in the old garden.';
/** For the workbench, by their files' names. */
const ESSAYS = {
  'orchard.txt':
    'The trees that my grandmother planted along the south wall still bear plenty of ' +
    'fruit. We give most of it to a neighbour who keeps pigs. In March she cuts back every branch ' +
    'that has grown too long. Nobody prunes better.',
  'harbour.txt':
    'The harbour was quiet. Most of the boats that used to land their catch here have been sold, ' +
    'and the men who sailed them now work inland. The only fisherman whom I met was mending a net.',
  'library.txt':
    'Our town wants to close the library, which opens on only three days a week. I disagree. ' +
    'Children who have no books at home would lose the most.',
};

async function parseTab(page) {
  await page.fill('#text', SENTENCE);
  await page.waitForSelector('#tree .word >> text=repairs');
  await page.fill('#pattern', 'SBAR < WHNP');
  await page.waitForSelector('#matches button');
  // The first attachment, or else the last alternative.
  const attachments = page.getByRole('radio', { name: /attaches/ });
  const hasOne = (await attachments.count()) > 0;
  await (hasOne ? attachments.first() : page.getByRole('radio').last()).check();
  await page.evaluate('document.activeElement.blur()');
  const { y, height } = await page.locator('.columns').boundingBox();
  await page.locator('#tree .phrase >> text=SBAR').nth(1).hover();
  const clip = { x: 0, y: 0, width: page.viewportSize().width, height: Math.ceil(y + height) + 7 };
  await page.screenshot({ path: 'docs/images/playground.png', clip });
}

async function workbench(page) {
  await page.setViewportSize({ width: 1366, height: 824 });
  await page.getByRole('tab', { name: 'Workbench' }).click();
  const files = Object.entries(ESSAYS).map(([name, text]) => {
    return { name, mimeType: 'text/plain', buffer: Buffer.from(text) };
  });
  await page.setInputFiles('#files-picker', files);
  await page.waitForSelector('#reading', { state: 'hidden' });
  for (const name of ['Function tags', 'Traces']) await page.getByRole('switch', { name }).check();
  await page.fill('#query', '@SBAR < @WHNP');
  await page.waitForSelector('#tree .chosen');
  await page.evaluate('document.activeElement.blur()');
  await page.mouse.move(0, 0);
  await page.screenshot({ path: 'docs/images/workbench.png' });
}

const drawing = ['draw', '--pruning', '--text', PRUNED, '--width', '800'];
execFileSync(process.execPath, ['dist/cli/main.js', ...drawing, '-o', 'docs/images/pruning.png']);

const server = await serveSite(await readSite(), 0);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 1100 } });
  page.setDefaultTimeout(120_000);
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.waitForSelector('#tree .word');
  // Headless Chromium keeps the room of a scroll bar that it does not draw.
  await page.$eval('html', ({ style }) => (style.scrollbarGutter = 'auto'));
  await parseTab(page);
  await workbench(page);
} finally {
  await browser.close();
  server.close();
}
