/** Holds the layers: each folder of src may import itself, errors.ts and the folders listed. */

const SEARCH = ['tree', 'grammar', 'kernels', 'chart', 'search', 'factoring'];
const APPLICATIONS = ['lexicalized', 'bitext', 'alignment', 'transducer'];
const TOOLS = ['formats', 'text', 'eval', 'query', 'draw', 'berkeley'];
const CORE = [...SEARCH, ...APPLICATIONS, ...TOOLS, 'guide', 'train'];

const LAYERS = {
  tree: [],
  kernels: [],
  formats: ['tree'],
  text: ['tree'],
  query: ['tree'],
  draw: ['tree', 'formats'],
  grammar: ['tree'],
  eval: ['tree', 'formats', 'grammar'],
  guide: ['tree', 'grammar', 'kernels'],
  chart: ['tree', 'grammar', 'kernels', 'guide', 'formats', 'eval'],
  train: ['tree', 'grammar', 'kernels', 'guide', 'chart', 'eval'],
  berkeley: ['tree', 'formats', 'text', 'grammar'],
  search: ['tree', 'grammar', 'kernels', 'chart'],
  factoring: ['kernels'],
  ...Object.fromEntries(
    APPLICATIONS.map((name) => [name, [...SEARCH, 'formats', 'text', 'train']]),
  ),
  api: CORE,
  node: [...CORE, 'api'],
  // Commands import the library's modules one by one, so that each loads only what it uses.
  cli: ['api', 'node', 'tree', 'formats', 'eval', 'search', 'berkeley', 'query', 'draw'],
  playground: [...CORE, 'api'],
};

const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...Object.entries(LAYERS).map(([layer, below]) =>
      rule(
        `${layer}-imports-only-lower-layers`,
        { path: `^src/${layer}/` },
        { path: '^src/', pathNot: `^src/([\\w-]+\\.ts$|(${[layer, ...below].join('|')})/)` },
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
      { path: '^src/(?!errors|random)[\\w-]+\\.ts$' },
    ),
    rule('errors-imports-nothing', { path: '^src/errors\\.ts$' }, {}),
    rule(
      'only-node-and-cli-use-node',
      { pathNot: '^src/(node|cli)/' },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'browser-entry-stands-alone',
      { path: '^src/browser\\.ts$' },
      { path: '^(src/(node|cli|bitext|alignment|transducer)|node_modules)/', reachable: true },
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
      { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only', 'npm-peer'] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
