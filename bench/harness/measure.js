/**
 * Runs a command, and finds its CPU time, wall time and peak memory, in one way for Node and Java.
 * It needs only a POSIX shell, whose `times` gives the CPU time of the finished child with all its
 * threads. Memory is read while the child runs: on Linux the kernel's own high-water mark, which can
 * miss only growth in the last 20 ms; elsewhere samples from `ps`, which can also miss a brief peak.
 */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';

/** Both write to descriptor 3: the inner shell the command's process id, the outer its times. */
const OUTER_SHELL = ['-c', '"$@"; status=$?; times >&3; exit $status', 'sh'];
const INNER_SHELL = ['-c', 'echo $$ >&3; exec "$@" 3>&-', 'sh'];

function highWaterMark(pid) {
  try {
    return Number(readFileSync(`/proc/${pid}/status`, 'utf8').match(/^VmHWM:\s*(\d+)/m)?.[1] ?? 0);
  } catch {
    return 0; // The process has just ended.
  }
}

function residentNow(pid) {
  return Number(spawnSync('ps', ['-o', 'rss=', '-p', pid], { encoding: 'utf8' }).stdout ?? 0);
}

const GAUGE = existsSync('/proc/self/status')
  ? { kibibytes: highWaterMark, interval: 20 }
  : { kibibytes: residentNow, interval: 100 };

/** The last line from `times` has the children's user and system time, as in `1m2.50s 0m0.10s`. */
function childSeconds(report) {
  const times = report
    .trim()
    .split('\n')
    .at(-1)
    .matchAll(/(\d+)m([\d.,]+)s/g);
  return [...times].reduce((sum, [, m, s]) => sum + 60 * m + Number(s.replace(',', '.')), 0);
}

/** `input` and `output` are files for the standard streams. Gives seconds, and bytes or null. */
export async function measure(command, { input, output } = {}) {
  const files = [input && openSync(input, 'r'), output && openSync(output, 'w')];
  const started = performance.now();
  const child = spawn('sh', [...OUTER_SHELL, 'sh', ...INNER_SHELL, ...command], {
    stdio: [...files.map((file) => file ?? 'ignore'), 'pipe', 'pipe'],
  });
  let [messages, report, peak] = ['', '', 0];
  child.stderr.on('data', (chunk) => (messages = (messages + chunk).slice(-2000)));
  child.stdio[3].on('data', (chunk) => (report += chunk));
  const watch = setInterval(() => {
    const pid = report.match(/^(\d+)\n/)?.[1];
    if (pid) peak = Math.max(peak, GAUGE.kibibytes(pid) * 1024);
  }, GAUGE.interval);
  try {
    const [status, signal] = await once(child, 'close');
    if (status !== 0) {
      throw new Error(`"${command.join(' ')}" ended with ${status ?? signal}:\n${messages.trim()}`);
    }
    const wall = (performance.now() - started) / 1000;
    return { cpu: childSeconds(report), wall, memory: peak || null };
  } finally {
    clearInterval(watch);
    for (const file of files) if (file) closeSync(file);
  }
}
