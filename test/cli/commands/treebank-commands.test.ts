import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { register as registerConvert } from '../../../src/cli/commands/convert.js';
import { register as registerEval } from '../../../src/cli/commands/eval.js';
import { scratchFiles } from '../../scratch-files.js';

const FILES = {
  gold: '( (S (NP-SBJ (N cats)) (VP (V sleep))))\n',
  test: '(ROOT (S (NML (N cats)) (VP (V sleep))))\n',
  bad: '(S (N a))\n(S (N x)\n(S (N b))\n',
  traced: '( (S (NP-SBJ (-NONE- *-1)) (V^2 go=went)) (ID t,1))',
  spaced: '#BOS 1\nNew York\tNE\t--\t--\t0\n#EOS 1',
  empty: '',
  prm: 'DELETE_LABEL ROOT\n',
};

async function run(line) {
  const path = scratchFiles(FILES);
  const program = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  registerConvert(program);
  registerEval(program);
  const write = vi.spyOn(process.stdout, 'write').mockClear().mockReturnValue(true);
  await program.parseAsync(
    line.split(' ').map((arg) => (arg in FILES ? path(arg) : arg)),
    { from: 'user' },
  );
  return write.mock.calls.map(([text]) => text).join('');
}

afterEach(() => vi.restoreAllMocks());

describe('espalier convert', () => {
  it.each([
    ['convert gold', '(ROOT (S (NP (N cats)) (VP (V sleep))))\n'],
    ['convert gold --keep-function-tags', '(ROOT (S (NP-SBJ (N cats)) (VP (V sleep))))\n'],
    ['convert traced --keep-traces', '(ROOT (S (NP (-NONE- *-1)) (V^2 go=went)))\n'],
    ['convert traced --lemma-separator = --feature-separator ^', '(ROOT (S (V go)))\n'],
    ['convert spaced --output tagged', 'New\u00a0York/NE\n'],
    ['convert gold --raw', FILES.gold],
    ['convert gold test --output tokens', 'cats sleep\ncats sleep\n'],
    ['convert gold --output tagged', 'cats/N sleep/V\n'],
  ])('%s', async (line, output) => expect(await run(line)).toBe(output));

  it('gives the id, tokens and spans in JSON, and the id in CoNLL-U', async () => {
    expect(JSON.parse(await run('convert traced --output json'))).toMatchObject({
      id: 't,1',
      tokens: [{ text: 'go=went', tag: 'V^2', start: 0, end: 7 }],
      tree: { label: 'ROOT', span: [0, 1] },
    });
    expect(await run('convert traced --output conllu')).toMatch(/^# sent_id = t,1\n# text = go/);
  });

  it('writes to a file, but never over one of its inputs', async () => {
    const path = scratchFiles({ 'in/a.mrg': '(N a)', kept: 'earlier' });
    expect(await run(`convert ${path('in')} -o ${path('out')}`)).toBe('');
    expect(readFileSync(path('out'), 'utf8')).toBe('(ROOT (N a))\n');
    await expect(run(`convert ${path('in')} -o ${path('in/a.mrg')}`)).rejects.toThrow('an input');
    await expect(run(`convert empty -o ${path('kept')}`)).rejects.toThrow('no trees');
    expect(readFileSync(path('kept'), 'utf8')).toBe('earlier');
  });

  it('stops at a bad tree, or warns of it with --skip-bad', async () => {
    const warn = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    await expect(run('convert bad')).rejects.toThrow('bad:2:1');
    expect(await run('convert bad --skip-bad --output tokens')).toBe('a\nb\n');
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('bad:2:1'));
  });
});

describe('espalier eval', () => {
  it('prints tables', async () => {
    expect(await run('eval gold test --by-label')).toMatch(
      /^F1 +66\.67 +66\.67$[^]*^NML +0 +1 +0/m,
    );
  });

  it.each(['--json', '--output json'])('prints a record with %s', async (flag) => {
    const { all } = JSON.parse(await run(`eval gold test --ignore-label NML,NP ${flag}`));
    expect(all.f1).toBe(100);
  });

  it('refuses an empty parameter file', async () => {
    await expect(run('eval gold test -p empty')).rejects.toThrow('the parameter file is empty');
  });

  it("prints EVALB's report, and only that", async () => {
    expect(await run('eval test test --evalb -p prm')).toContain(
      'Bracketing FMeasure       = 100.00',
    );
    await expect(run('eval gold test --evalb --json')).rejects.toThrow('cannot be used with');
  });
});
