/** The package's own files and dependencies. In a bundle they are elsewhere, or nowhere. */
import { access } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { missingFromBundle } from '../../base/bundles.js';

/** No literal in `new URL`, for which some bundlers would copy every file that it might name. */
const ROOT = '../../../';

/** `path` starts at the package's root. A CommonJS bundle has no `import.meta.url`. */
export async function findPackageFile(path: string): Promise<URL | undefined> {
  try {
    const file = new URL(ROOT + path, import.meta.url);
    await access(file);
    return file;
  } catch {
    return undefined;
  }
}

/** The path of a dependency's file. `what` names it in the error. */
export function resolveDependency(name: string, what: string): string {
  try {
    return createRequire(import.meta.url).resolve(name);
  } catch {
    throw missingFromBundle(what);
  }
}
