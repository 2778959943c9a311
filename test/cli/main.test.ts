import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addExamples } from '../../src/cli/examples.js';
import manifest from '../../package.json';
import { scratchFolder } from '../run-espalier.js';

const { run } = scratchFolder();

test('--help lists every command, and --version gives that of the package', () => {
  const { status, stdout } = run(['--help']);
  expect(status).toBe(0);
  const listed = [...stdout.matchAll(/^ {2}([a-z][a-z-]*) /gm)].map(([, name]) => name);
  const files = readdirSync(new URL('../../src/cli/commands', import.meta.url));
  expect(listed[0]).toBe('parse');
  expect(listed.sort()).toEqual(['help', ...files.map((file) => file.replace(/\.ts$/, ''))].sort());
  expect(run(['--version']).stdout).toBe(`${manifest.version}\n`);
});

test('the help of every command opens with examples, whose flags it has', async () => {
  const program = new Command('espalier');
  const folder = new URL('../../src/cli/commands/', import.meta.url);
  for (const file of readdirSync(folder)) {
    const path = file.endsWith('.ts') ? file : `${file}/command.ts`;
    (await import(fileURLToPath(new URL(path, folder)))).register(program);
  }
  addExamples(program);
  const all = (command) => [command, ...command.commands.flatMap(all)];
  for (const command of all(program)) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help, command.name()).toMatch(/^Examples:\n {2}\$ espalier /);
    if (command.commands.length > 0) continue;
    const [examples, rest] = help.split('Usage:');
    for (const flag of examples.match(/(?<= )--?[a-z][\w-]*/g) ?? []) expect(rest).toContain(flag);
  }
});

test('the help of parse lists the common options first', () => {
  const [, first, second] = run(['parse', '--help']).stdout.split(
    /^(?!Examples|Arguments)\S.*:\n/m,
  );
  for (const flag of ['--text', '--input', '--output', '-o,', '-m,']) expect(first).toContain(flag);
  expect(second).toMatch(/--shard[^]*--resume/);
});

test.each([
  [[], 'Usage: espalier'],
  [['prase'], 'Did you mean parse?'],
  [['parse', '--bogus'], "unknown option '--bogus'"],
  [['eval', 'gold.mrg'], 'missing required argument'],
])('%j is wrong usage', (args, message) => {
  const stderr = expect.stringContaining(message);
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr });
});
