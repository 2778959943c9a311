/**
 * The site's models, kept in the browser's cache storage between visits. A model's header holds its
 * length and checksum, so a visit asks the host for that alone. A copy is thus never used once the
 * file has been replaced, whatever the host says about caching.
 */
import { download } from '../../base/file-source.js';

export interface FetchedModel {
  /** The file's contents. */
  bytes: Uint8Array;
  /** Call it once the model has loaded, or with false if it was refused. It never fails. */
  settle: (isSound: boolean) => Promise<void>;
}

const CACHE = 'espalier-models';
const HEADER = 24;

/** Nothing for a Berkeley grammar, whose first bytes do not tell its contents. */
function versionOf(bytes: Uint8Array): string | undefined {
  if (bytes.length < HEADER || String.fromCharCode(...bytes.subarray(0, 8)) !== 'ESPALIER')
    return undefined;
  return Array.from(bytes.subarray(8, HEADER), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
}

/** A host that ignores the range is cut off after its first bytes. */
async function currentVersion(name: string): Promise<string | undefined> {
  const { body } = await fetch(name, {
    cache: 'no-store',
    headers: { range: `bytes=0-${HEADER - 1}` },
  });
  const reader = body!.getReader();
  const head: number[] = [];
  while (head.length < HEADER) {
    const { value } = await reader.read();
    if (!value) break;
    head.push(...value.subarray(0, HEADER));
  }
  await reader.cancel();
  return versionOf(Uint8Array.from(head));
}

/** Cache storage may be missing, as on plain HTTP, or full. The model is then downloaded each time. */
async function ifPossible<Result>(use: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await use();
  } catch {
    return undefined;
  }
}

export async function fetchModel(
  name: string,
  onProgress: (loaded: number, total?: number) => void,
): Promise<FetchedModel> {
  const version = await ifPossible(() => currentVersion(name));
  // The query also keeps the browser's own cache from giving an older file.
  const address = version ? `${name}?v=${version}` : name;
  const cache = await ifPossible(() => caches.open(CACHE));
  const stored = await ifPossible(async () => (await cache!.match(address))!.arrayBuffer());
  const bytes = stored ? new Uint8Array(stored) : await download(address, onProgress);
  const settle = async (isSound: boolean): Promise<void> => {
    if (stored && isSound) return;
    await cache!.delete(address, { ignoreSearch: true });
    if (isSound && version && version === versionOf(bytes))
      await cache!.put(address, new Response(bytes as Uint8Array<ArrayBuffer>));
  };
  return { bytes, settle: (isSound) => ifPossible(() => settle(isSound)) };
}
