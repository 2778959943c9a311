/** `espalier playground`: serves the browser page on loopback, or writes it out for any host. */
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Command } from 'commander';
import { wholeNumber } from '../../base/check-options.js';
import { EspalierError } from '../../base/errors.js';
import { count } from '../flags/common.js';
import { say } from '../messages.js';
import { standardOutput } from '../output.js';

/** Each field is the flag of that name, which `--help` describes. */
interface PlaygroundFlags {
  model?: string;
  port?: number;
  export?: string;
}

const DEFAULT_PORT = 7350;
const REASONS = new Map([
  ['EADDRINUSE', 'it is in use'],
  ['EACCES', 'permission is denied'],
]);

export function register(program: Command): void {
  const port = `on 127.0.0.1; 0 is any free one (default: ${DEFAULT_PORT}, if it is free)`;
  program
    .command('playground')
    .description('serve a page that parses, draws and searches in the browser')
    .option(
      '-m, --model <file>',
      'the model that it starts with (default: the bundled English ones)',
    )
    .addOption(count('--port <n>', port, wholeNumber(0, 65_535)).conflicts('export'))
    .option('--export <folder>', 'write the page and its models there, for any static host')
    .action(playground);
}

async function playground({ model, port, export: folder }: PlaygroundFlags): Promise<void> {
  const { readSite, serveSite, writeSite } = await import('../../node/server/playground.js');
  const site = await readSite(model, say);
  if (folder !== undefined) {
    await writeSite(site, folder);
    return standardOutput.write(
      `Wrote ${site.size} files to ${folder}. Any static host can serve them.\n`,
    );
  }
  const server: Server = await serveSite(site, port ?? DEFAULT_PORT).catch(
    ({ code = '', message }: NodeJS.ErrnoException) => {
      if (port === undefined) return serveSite(site, 0);
      const reason = `port ${port} cannot be used: ${REASONS.get(code) ?? message}`;
      throw new EspalierError('bad-option', reason);
    },
  );
  await standardOutput.write(`http://127.0.0.1:${(server.address() as AddressInfo).port}/\n`);
  say('Open that address in a browser. Ctrl-C stops the playground.');
}
