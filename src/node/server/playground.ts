/** The playground's static site: served on loopback, or written to a folder. */
import { once } from 'node:events';
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { modelFromBytes } from '../../api/model.js';
import { EspalierError } from '../../base/errors.js';
import { fileError, writeError } from '../io/file-error.js';
import { readModelFile } from '../model/model-files.js';
import { withClaim, writeTogether } from '../io/write-file.js';

/** Each file's bytes, by its name. */
export type Site = Map<string, Uint8Array>;

const BUILT = fileURLToPath(new URL('../../site/', import.meta.url));
/** What every release's page holds, by which an earlier copy is known. */
const PAGE_MARK = '<title>Espalier playground</title>';
const LARGE_MODEL = 'model-large.espalier';
/** The entry for that model in the page's menu. */
const LARGE_OPTION = /<option value="accurate">.*?<\/option>/s;
const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css'],
  ['.js', 'text/javascript'],
  ['.svg', 'image/svg+xml'],
]);

/** With no path, the site has both English models. A model that the page would refuse is refused now. */
export async function readSite(
  modelPath?: string,
  onWarning?: (message: string) => void,
): Promise<Site> {
  const { bytes, file } = await readModelFile(modelPath, { onWarning });
  modelFromBytes(bytes, file);
  const site: Site = new Map([['model.espalier', new Uint8Array(bytes)]]);
  try {
    for (const name of await readdir(BUILT)) site.set(name, await readFile(join(BUILT, name)));
  } catch (error) {
    throw fileError(error, BUILT);
  }
  try {
    const large = modelPath ? undefined : await readModelFile(undefined, { preset: 'accurate' });
    if (large) return site.set(LARGE_MODEL, new Uint8Array(large.bytes));
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    onWarning?.(`Warning: ${error.message}; the page will offer no accurate model.`);
  }
  const page = new TextDecoder().decode(site.get('index.html'));
  site.set('index.html', new TextEncoder().encode(page.replace(LARGE_OPTION, '')));
  return site;
}

/** The folder must be new, empty or an earlier copy of the site, so that nothing is lost. */
export async function writeSite(site: Site, folder: string): Promise<void> {
  let present: string[];
  try {
    await mkdir(folder, { recursive: true });
    present = await readdir(folder);
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw writeError(isFile ? new Error('it is not a folder') : error, folder);
  }
  const clashes = present.filter((name) => site.has(name));
  const page = await readFile(join(folder, 'index.html'), 'utf8').catch(() => '');
  const isWhole = [...site.keys()].every((name) => name === LARGE_MODEL || present.includes(name));
  const isCopy = isWhole && page.includes(PAGE_MARK);
  if (clashes.length > 0 && !isCopy) {
    const reason = `its ${clashes[0]} would be overwritten; name a new folder`;
    throw new EspalierError('bad-option', reason, { file: folder });
  }
  const files = [...site].map(([name, bytes]) => ({ file: join(folder, name), bytes }));
  await withClaim(
    files.map(({ file }) => file),
    () => writeTogether(files),
  );
}

/** Rejects with the system's error if the port cannot be had. Port 0 is any free one. */
export async function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer(({ method, url = '/', headers }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    const bytes = site.get(name);
    // Another site's page, under a name that leads here, must not read the user's model.
    if (!/^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(headers.host ?? '')) {
      response.writeHead(403).end('The playground answers only to localhost and 127.0.0.1.\n');
    } else if (method !== 'GET' && method !== 'HEAD') {
      response.writeHead(405, { allow: 'GET, HEAD' }).end();
    } else if (!bytes) {
      response.writeHead(404).end('Not found.\n');
    } else {
      // The page asks for a model's first bytes, to see whether its cached copy is current.
      const last = /^bytes=0-(\d+)$/.exec(headers.range ?? '')?.[1];
      const part = last === undefined ? bytes : bytes.subarray(0, Number(last) + 1);
      response.writeHead(part === bytes ? 200 : 206, {
        ...(part !== bytes && { 'content-range': `bytes 0-${part.length - 1}/${bytes.length}` }),
        'content-type': TYPES.get(extname(name)) ?? 'application/octet-stream',
        'content-length': part.length,
        'cache-control': 'no-cache',
        'x-content-type-options': 'nosniff',
      });
      response.end(part);
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}
