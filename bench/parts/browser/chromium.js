/** A real Chromium, the one in CHROMIUM or on the path, and files served to it on loopback. */
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

export async function launchChromium() {
  const { chromium } = await import('playwright-core');
  const found = process.env.CHROMIUM ?? execSync('command -v chromium || true').toString().trim();
  if (!found) throw new Error('Chromium is not on the path: name its program in CHROMIUM.');
  const args = ['--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: found, args });
}

/** `fileOf` gives the file for a URL's path, and `/` is `page`. */
export async function serveFiles(fileOf, page = '') {
  const server = createServer(({ url }, response) => {
    const { pathname } = new URL(url, 'http://localhost');
    const headers = { 'content-type': TYPES[extname(pathname)] ?? 'text/html; charset=utf-8' };
    (pathname === '/' ? Promise.resolve(page) : readFile(fileOf(pathname))).then(
      (bytes) => response.setHeaders(new Map(Object.entries(headers))).end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
