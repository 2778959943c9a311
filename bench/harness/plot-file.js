/** Writes a plot for the docs, as an SVG file that reads on a light or a dark page. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { IMAGES, inCheckout } from './checkout.js';

export const COLOURS = ['#1f5fa8', '#b4500f', '#2a7a3b', '#7a3b9a', '#666', '#b01f4f', '#0f8080'];
export const FRAME = { width: 760, height: 440, marginTop: 36, marginBottom: 48, marginLeft: 52 };

/** `options` are Observable Plot's. */
export function savePlot(bench, name, options) {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const svg = Plot.plot({ document, ...FRAME, ...options });
  svg.setAttribute('font-size', '13');
  svg.setAttribute('color', '#222');
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.insertAdjacentHTML('afterbegin', '<rect width="100%" height="100%" fill="white"></rect>');
  const folder = bench.quick ? bench.out : inCheckout(IMAGES);
  const path = join(folder, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, svg.outerHTML + '\n');
  console.error(`Wrote ${path}`);
}
