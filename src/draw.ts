/** `espalier/draw` in Node: that of the browser, with PNG added. */
export * from './draw-browser.js';
export { toPng, type PngOptions } from './draw/node/png.js';
