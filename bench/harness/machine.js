/** The hardware and the runtimes that the figures belong to. */
import { spawnSync } from 'node:child_process';
import os from 'node:os';

function javaVersion() {
  const { status, stderr } = spawnSync('java', ['-version'], { encoding: 'utf8' });
  if (status !== 0) throw new Error('The Berkeley Parser needs Java, but "java -version" failed.');
  return stderr.match(/^.* version .*$/m)?.[0].replaceAll('"', '') ?? 'Java of unknown version';
}

export function describeMachine(bench) {
  return {
    processor: os.cpus()[0]?.model.trim() ?? 'An unknown processor',
    cores: os.availableParallelism(),
    gigabytes: Math.round(os.totalmem() / 2 ** 30),
    system: `${os.type()} ${os.arch()}`,
    node: process.versions.node,
    java: bench.berkeley ? javaVersion() : null,
  };
}
