/** Copies the font of PNG pictures, whole, from a package of 22 fonts that users need not install. */
import { copyFileSync, mkdirSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync('dist/fonts', { recursive: true });
for (const file of ['ttf/DejaVuSans.ttf', 'LICENSE']) {
  copyFileSync(`node_modules/dejavu-fonts-ttf/${file}`, `dist/fonts/${basename(file)}`);
}
