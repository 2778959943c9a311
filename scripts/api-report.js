/**
 * Checks the types of every entry point against its committed report in api/, so that no change to
 * the public surface goes unseen. It also checks that each export and each of its members has a
 * comment, and that the reference in docs/reference/api/ is up to date.
 * With --write it renews the reports and the reference.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { declarationsIn, referencePage, uncommented } from './api-reference.js';

const root = join(import.meta.dirname, '..');
const packageJsonFullPath = join(root, 'package.json');
const write = process.argv.includes('--write');

const typesIn = (exports) =>
  typeof exports === 'string'
    ? [exports].filter((path) => path.endsWith('.d.ts'))
    : Object.values(exports).flatMap(typesIn);

const manifest = JSON.parse(readFileSync(packageJsonFullPath));
const entries = [...new Set(typesIn(manifest.exports))];
const modelOf = (entry) => join(root, 'build/api', `${basename(entry, '.d.ts')}.api.json`);
const silent = { logLevel: 'none', addToApiReportFile: false };

const configOf = (entry) =>
  ExtractorConfig.prepare({
    packageJsonFullPath,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: join(root, entry),
      newlineKind: 'lf',
      compiler: { tsconfigFilePath: join(root, 'tsconfig.json') },
      apiReport: {
        enabled: true,
        reportFileName: basename(entry, '.d.ts'),
        reportFolder: join(root, 'api'),
        reportTempFolder: join(root, 'build/api'),
        // A type that a public one mentions is part of the promise, whether or not it has a name.
        includeForgottenExports: true,
      },
      docModel: { enabled: true, apiJsonFilePath: modelOf(entry), includeForgottenExports: true },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: silent },
        tsdocMessageReporting: { default: silent },
      },
    },
  });

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

const compilerState = CompilerState.create(configOf(entries[0]), {
  additionalEntryPoints: entries.map((entry) => join(root, entry)),
});
for (const folder of ['api', 'docs/reference/api'])
  mkdirSync(join(root, folder), { recursive: true });
for (const entry of entries) {
  const { succeeded } = Extractor.invoke(configOf(entry), {
    compilerState,
    localBuild: write,
    printApiReportDiff: !write,
    messageCallback(message) {
      message.handled = message.logLevel === 'info' || message.logLevel === 'verbose';
    },
  });
  if (succeeded) continue;
  fail(`${entry} fails. If its change is meant and breaks no program: npm run api -- --write`);
}

const models = new Map(entries.map((entry) => [entry, declarationsIn(modelOf(entry))]));
for (const place of new Set([...models.values()].flatMap(uncommented))) {
  fail(`${place} is public, and needs a doc comment`);
}

for (const [path, { types, browser }] of Object.entries(manifest.exports)) {
  // `espalier/browser` is the main entry point without what needs Node, which that page marks.
  if (!types || path === './browser') continue;
  const name = manifest.name + path.slice(1);
  const page = referencePage(name, {
    declarations: models.get(types),
    browser: models.get(browser?.types ?? types),
    main: path === '.' ? [] : models.get(manifest.types),
  });
  const file = `docs/reference/api/${basename(name)}.md`;
  if (write) writeFileSync(join(root, file), page);
  else if (!existsSync(join(root, file)) || readFileSync(join(root, file), 'utf8') !== page) {
    fail(`${file} is out of date: npm run api -- --write`);
  }
}
