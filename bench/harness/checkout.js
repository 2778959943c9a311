/** Places in the checkout, whatever the working directory. */
import { fileURLToPath } from 'node:url';

export const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const BUNDLED = 'models/english.espalier';
export const COMMAND = inCheckout('dist/cli/main.js');
