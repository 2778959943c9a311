/** `espalier serve` on loopback, offered five times what it can parse. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Option } from 'commander';
import { COMMAND } from '../../harness/checkout.js';
import { readLines, testSet } from '../../harness/corpora.js';
import { megabytes, milliseconds, number, print, printTable } from '../../harness/markdown.js';

export const title = 'The server under overload';
export const usesBundled = true;

export const options = [
  new Option('--load-seconds <n>', 'server: how long to overload it').argParser(Number).default(60),
];

const OVERLOAD = 5;
const SENTENCES_PER_REQUEST = 10;
const MOST_SECONDS = 600;
const MOST_REQUESTS = 500_000;
const MOST_CONNECTIONS = 500;
const PERIODS = 4;

async function startServer({ model }) {
  const args = [COMMAND, 'serve', '-m', model, '--port', '0', '--threads', '1'];
  const env = { ...process.env, ESPALIER_TOKEN: undefined };
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const [said] = await once(child.stderr, 'data');
  const port = /^Listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(said)?.[1];
  if (port) return { child, port };
  child.kill();
  throw new Error(`The server did not start: ${said}`);
}

/** Each call sends the next sentences, and gives the status, or 0 for none, and the seconds since `due`. */
function client(bench, port) {
  const sentences = readLines(testSet(bench, 'masc/test').tokens);
  const agent = new Agent({ keepAlive: true, maxSockets: MOST_CONNECTIONS, timeout: 60_000 });
  let next = 0;
  return (due = performance.now()) =>
    new Promise((resolve) => {
      const lines = Array.from(
        { length: SENTENCES_PER_REQUEST },
        () => sentences[next++ % sentences.length],
      );
      const end = (status) => resolve({ status, seconds: (performance.now() - due) / 1000 });
      const signal = AbortSignal.timeout(100_000);
      request(
        { host: '127.0.0.1', port, path: '/parse', method: 'POST', agent, signal },
        (response) =>
          response.resume().on('close', () => end(response.complete ? response.statusCode : 0)),
      )
        .on('error', () => end(0))
        .end(JSON.stringify({ text: lines.join('\n'), input: 'tokens' }));
    });
}

/** Three callers that each wait for their answer keep the thread busy. */
async function closedLoop(send, seconds) {
  const started = performance.now();
  let count = 0;
  const call = async () => {
    for (; performance.now() < started + 1000 * seconds; count++) {
      if ((await send()).status !== 200) throw new Error('The server refused a light load.');
    }
  };
  await Promise.all([call(), call(), call()]);
  return (1000 * count) / (performance.now() - started);
}

/** Sends on a schedule, whatever comes back. Latency counts from when a request was due. */
async function openLoop(send, rate, seconds) {
  const started = performance.now();
  const answers = [];
  for (let i = 0; i < Math.min(rate * seconds, MOST_REQUESTS / PERIODS); i++) {
    const due = started + (1000 * i) / rate;
    if (due > performance.now()) await sleep(due - performance.now());
    answers.push(send(due));
  }
  return answers;
}

async function resident(pid) {
  const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)]);
  return 1024 * Number(stdout);
}

function summary(answers, status) {
  const times = answers.filter((answer) => answer.status === status).map(({ seconds }) => seconds);
  times.sort((a, b) => a - b);
  const at = (share) => times[Math.floor(share * times.length)] ?? null;
  return { count: times.length, median: at(0.5), slow: at(0.99) };
}

export async function run(bench) {
  const seconds = bench.quick ? 0.5 : Math.min(bench.loadSeconds || 60, MOST_SECONDS);
  const { child, port } = await startServer(bench);
  const exit = once(child, 'exit');
  const [sent, memory] = [[], []];
  let capacity, answers;
  try {
    const send = client(bench, port);
    await closedLoop(send, seconds / 12);
    capacity = await closedLoop(send, seconds / 6);
    for (let period = 0; period < PERIODS; period++) {
      sent.push(await openLoop(send, OVERLOAD * capacity, seconds / PERIODS));
      memory.push(await resident(child.pid));
    }
    answers = await Promise.all(sent.flat());
  } finally {
    child.kill('SIGTERM');
    await exit;
  }

  const statuses = [...new Set([200, 429, ...answers.map(({ status }) => status), 0])];
  const rows = statuses.map((status) => ({ status, ...summary(answers, status) }));
  print(
    `One thread parses ${number(capacity)} requests a second, of ${SENTENCES_PER_REQUEST} sentences of \`masc/test\` each.`,
    `It was offered ${OVERLOAD} times that for ${seconds} s, with the default limits. Latencies are wall times.`,
  );
  printTable(rows, {
    Answer: ({ status }) => status || 'none',
    Requests: ({ count }) => number(count),
    Median: ({ median }) => milliseconds(median),
    '99th percentile': ({ slow }) => milliseconds(slow),
  });
  print(
    `Resident memory after each quarter of the run: ${memory.map((bytes) => megabytes(bytes)).join(', ')}.`,
  );
  return { capacity, seconds, rows, memory };
}
