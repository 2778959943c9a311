/** Packs the font of PNG pictures, whole, from a package of 22 fonts that users need not install. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const PACKAGE = 'node_modules/dejavu-fonts-ttf';

mkdirSync('dist/fonts', { recursive: true });
copyFileSync(`${PACKAGE}/LICENSE`, 'dist/fonts/LICENSE');
writeFileSync(
  'dist/fonts/DejaVuSans.ttf.gz',
  gzipSync(readFileSync(`${PACKAGE}/ttf/DejaVuSans.ttf`)),
);
