/**
 * Holds the layers: each folder of src may import itself, base/ and the folders listed with it, all
 * of which stand above it here. A folder takes in its subfolders, but for those that are listed.
 */
import { VENDORED } from './scripts/vendored.js';

const SEARCH = ['tree', 'grammar', 'wasm', 'chart', 'latent', 'search', 'factoring'];
const TOOLS = ['text', 'documents', 'formats', 'ud', 'eval', 'query', 'edit', 'count'];
const MODELS = [...SEARCH, ...TOOLS, 'guide', 'roles', 'train', 'lexicalized', 'berkeley/gr'];
const BERKELEY = ['berkeley/command', 'berkeley/text'];
const LIBRARY = [...MODELS, 'api', ...BERKELEY, 'batch', 'threads', 'worker'];
const FILES = [...LIBRARY, 'node/io', 'node/threads', 'berkeley/node'];

const LAYERS = {
  base: [],
  tree: [],
  wasm: [],
  threads: [],
  text: ['tree'],
  documents: ['text'],
  formats: ['tree', 'documents'],
  query: ['tree'],
  edit: ['tree', 'query'],
  count: ['tree', 'query'],
  grammar: ['tree', 'text'],
  ud: ['tree'],
  eval: ['tree', 'formats', 'grammar', 'ud'],
  guide: ['tree', 'grammar', 'wasm'],
  roles: ['tree', 'grammar', 'guide', 'formats'],
  chart: ['tree', 'grammar', 'wasm', 'guide', 'formats', 'eval'],
  latent: ['tree', 'grammar', 'wasm', 'guide', 'chart', 'formats', 'eval'],
  train: ['tree', 'grammar', 'wasm', 'guide', 'roles', 'chart', 'latent', 'eval'],
  search: ['tree', 'grammar', 'wasm', 'chart', 'latent'],
  factoring: ['wasm'],
  lexicalized: [...SEARCH, 'formats', 'text', 'train'],
  alignment: ['wasm', 'search'],
  transducer: ['wasm', 'search'],
  'berkeley/gr': ['tree', 'grammar'],
  api: MODELS,
  'berkeley/command': MODELS,
  'berkeley/text': [...MODELS, 'api'],
  draw: [...MODELS, 'api'],
  bitext: [...SEARCH, 'formats', 'text', 'api'],
  batch: [...MODELS, 'api', ...BERKELEY],
  worker: [...MODELS, 'api', 'batch', 'threads'],
  playground: [...MODELS, 'api', 'draw', 'batch'],
  'node/io': ['text'],
  'node/threads': ['wasm', 'train', 'threads'],
  'berkeley/node': [...LIBRARY, 'node/io'],
  'draw/node': ['draw', 'api', 'node/io'],
  node: FILES,
  'node/bridge': [...FILES, 'node', 'draw'],
  'bitext/node': [...FILES, 'node', 'bitext'],
};
// Commands import the library's modules one by one, so that each loads only what it uses.
const INNER = ['wasm', 'grammar', 'guide', 'chart', 'latent', 'train', 'lexicalized', 'playground'];
LAYERS.cli = Object.keys(LAYERS).filter((layer) => !INNER.includes(layer));

/** The files of a layer, as a pattern. */
function filesOf(layer) {
  const listed = Object.keys(LAYERS).filter((other) => other.startsWith(`${layer}/`));
  return `${listed.map((other) => `(?!${other}/)`).join('')}${layer}/`;
}

Object.keys(LAYERS).forEach((layer, place, layers) => {
  const later = LAYERS[layer].find((other) => !layers.slice(0, place).includes(other));
  if (later) throw new Error(`${layer} may not import ${later}, which does not stand above it`);
});

const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...Object.entries(LAYERS).map(([layer, below]) =>
      rule(
        `${layer}-imports-only-lower-layers`,
        { path: `^src/${filesOf(layer)}` },
        { path: '^src/.+/', pathNot: [layer, 'base', ...below].map((l) => `^src/${filesOf(l)}`) },
      ),
    ),
    rule(
      'every-folder-is-a-layer',
      {},
      { path: `^src/(?!(${Object.keys(LAYERS).join('|')})/).+/` },
    ),
    rule(
      'only-commands-import-entry-points',
      { path: '^src/(?!cli/).+/' },
      { path: '^src/[\\w-]+\\.ts$' },
    ),
    rule(
      'only-node-and-cli-use-node',
      { pathNot: ['/node/', '^src/cli/'] },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'browser-entry-stands-alone',
      { path: '^src/browser\\.ts$' },
      {
        path: '^(src/(.+/node|node|cli|bitext|alignment|transducer)|node_modules)/',
        reachable: true,
      },
    ),
    rule('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    rule('no-unresolved-imports', {}, { couldNotResolve: true }),
    // The tool takes an entry of peerDependenciesMeta for an undeclared package.
    rule(
      'no-undeclared-packages',
      {},
      { dependencyTypes: ['npm-no-pkg', 'npm-unknown'], dependencyTypesNot: ['npm-peer'] },
    ),
    rule(
      'no-dev-packages',
      {},
      {
        dependencyTypes: ['npm-dev'],
        dependencyTypesNot: ['type-only', 'npm-peer'],
        // The build copies these, Commander into the command, and d3 into the playground.
        pathNot: `^node_modules/(${[...VENDORED, 'commander', 'd3-zoom', 'd3-selection'].join('|')})/`,
      },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
