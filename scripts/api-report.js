/**
 * Checks the types of every entry point against its committed report in api/, so that no change to
 * the public surface goes unseen. With --write it renews the reports.
 */
import { mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = join(import.meta.dirname, '..');
const packageJsonFullPath = join(root, 'package.json');
const write = process.argv.includes('--write');

const typesIn = (exports) =>
  typeof exports === 'string'
    ? [exports].filter((path) => path.endsWith('.d.ts'))
    : Object.values(exports).flatMap(typesIn);

const entries = [...new Set(typesIn(JSON.parse(readFileSync(packageJsonFullPath)).exports))];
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
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: silent },
        tsdocMessageReporting: { default: silent },
      },
    },
  });

mkdirSync(join(root, 'api'), { recursive: true });
for (const entry of entries) {
  const { succeeded } = Extractor.invoke(configOf(entry), {
    localBuild: write,
    printApiReportDiff: !write,
    messageCallback(message) {
      message.handled = message.logLevel === 'info' || message.logLevel === 'verbose';
    },
  });
  if (succeeded) continue;
  console.error(
    `${entry} fails. If its change is meant and breaks no program: npm run api -- --write`,
  );
  process.exitCode = 1;
}
