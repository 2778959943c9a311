/**
 * Compiles kernels/ to WebAssembly and embeds it in src/wasm/generated/, so that no bundler or
 * browser has a second file to find. Each folder of kernels/ gets a file there, with its records.
 * The text forms go to build/, for reading.
 *
 * kernels/index.ts is the module `main`. It is built twice: training threads share one memory,
 * while a browser may forbid shared memory. Each folder with an index.ts is a module of its own,
 * which only its users load. Name modules as arguments to build only those.
 */
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { boundaryOf } from './kernel-boundary.js';

const root = join(import.meta.dirname, '..');

/** Modules can share a memory, so each has its own room for constant tables in the first page. */
const TABLE_BYTES = 7168;

const folders = readdirSync(join(root, 'kernels')).filter((name) =>
  existsSync(join(root, 'kernels', name, 'index.ts')),
);
const MODULES = ['main', ...folders.sort()];

/** @type {(module: string, flags: string[]) => Promise<object>} */
async function compile(module, flags) {
  const files = new Map();
  let boundary;
  class ReadBoundary {
    afterCompile() {
      boundary = boundaryOf(this.program);
    }
  }
  const { error, stderr } = await asc.main(
    [
      module === 'main' ? 'kernels/index.ts' : `kernels/${module}/index.ts`,
      ...['--baseDir', root, '-o', 'kernels.wasm', '-t', 'kernels.wat'],
      ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd'],
      ...['--importMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
      ...['--memoryBase', String(1024 + MODULES.indexOf(module) * TABLE_BYTES)],
      // The two warnings are about hosts that take v128 and about 64-bit memory: neither applies.
      ...['--disableWarning', '112', '--disableWarning', '201', ...flags],
    ],
    { writeFile: (name, contents) => void files.set(name, contents), transforms: [ReadBoundary] },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`, { cause: error });
  const base64 = Buffer.from(files.get('kernels.wasm')).toString('base64');
  return { ...boundary, base64, text: files.get('kernels.wat') };
}

/** @type {(name: string, parts: string[]) => void} */
function writeGenerated(name, parts) {
  const head = `// Generated from kernels/ by scripts/build-kernels.js.
import type { Address, Heap } from '../heap.js';`;
  writeFileSync(join(root, `src/wasm/generated/${name}.ts`), `${[head, ...parts].join('\n\n')}\n`);
}

for (const folder of ['build', 'src/wasm/generated']) {
  mkdirSync(join(root, folder), { recursive: true });
}
for (const module of process.argv.length > 2 ? process.argv.slice(2) : MODULES) {
  const { base64, text, signatures, declarations } = await compile(module, []);
  writeFileSync(join(root, `build/${module}.wat`), text);
  let binary = `'${base64}'`;
  if (module === 'main') {
    const shared = await compile(module, ['--sharedMemory', '--enable', 'threads']);
    binary = `memory.buffer instanceof ArrayBuffer ? ${binary} : '${shared.base64}'`;
    for (const [folder, parts] of declarations) if (folder) writeGenerated(folder, parts);
  }
  writeGenerated(module, [
    `import { instantiate } from '../instantiate.js';`,
    ...(declarations.get(module === 'main' ? '' : module) ?? []),
    `export interface Kernels {\n${signatures.join('\n')}\n}`,
    `export function link(memory: WebAssembly.Memory): Kernels {
  return instantiate(${binary}, memory) as unknown as Kernels;
}`,
  ]);
}
