import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, test } from 'vitest';
import { freePort } from '../../bench/parts/scale/redis-server.js';
import { scratchFolder } from '../run-espalier.js';
import { toyLines, toyModel, until } from '../toy-corpus.js';
import { startCluster } from './start-cluster.js';

const { run, path, cwd } = scratchFolder({
  'toy.espalier': await toyModel(),
  'a.txt': toyLines(3),
  'b.txt': toyLines(5),
});
/** Each file is a job. */
const PARSE = '-m toy.espalier --input tagged a.txt b.txt';
const expected = run(`parse ${PARSE}`.split(' ')).stdout;
const read = (name) => fs.readFileSync(path(name), 'utf8');
const count = (text, pattern) => text.split(pattern).length - 1;
const saying = (child, text) => until(() => child.said.stderr.includes(text));
const completed = (redis) => redis.zcard('espalier:parse-v1:completed');

/** How many commands Redis has refused with this code. */
async function refusals(redis, code) {
  const stats = await redis.info('errorstats');
  return Number(new RegExp(`errorstat_${code}:count=(\\d+)`).exec(stats)?.[1] ?? 0);
}

describe.concurrent('a Redis that refuses', () => {
  test.for([
    ['OOM', 'maxmemory', 1, 0],
    ['NOREPLICAS', 'min-replicas-to-write', 1, 0],
  ])(
    'with %s is named once by a worker, which waits and then goes on',
    async ([code, setting, on, off], context) => {
      const { expect } = context;
      const { redis, launch, ask } = await startCluster(context, cwd);
      await ask(`submit ${PARSE} --name run`);
      await redis.config('SET', setting, on);
      const worker = launch('worker --threads 1');
      await saying(worker, code);
      const before = await refusals(redis, code);
      // Without a back-off, thousands would come in this time.
      await setTimeout(1000);
      expect(await refusals(redis, code)).toBeLessThan(before + 100);
      await redis.config('SET', setting, off);
      expect((await ask('collect run')).stdout).toBe(expected);
      expect(worker.said.stderr.split('\n').slice(0, -1).sort()).toEqual([
        expect.stringMatching(/^Ready/),
        expect.stringMatching(`^Redis refused a command: ${code} .* trying again`),
        'Working on run.',
      ]);
    },
  );

  test('for lack of memory still lets results be collected, and runs be cancelled', async (context) => {
    const { expect } = context;
    const { redis, launch, ask, leftovers } = await startCluster(context, cwd);
    const parse = `parse ${PARSE} --name both -o both.mrg`;
    const submitter = launch(parse);
    await Promise.all(
      ['done', 'half', 'unwanted'].map((name) => ask(`submit ${PARSE} --name ${name}`)),
    );
    await until(async () => (await redis.hget('espalier:run:both', 'total')) === '2');
    submitter.kill('SIGKILL');
    launch('worker --threads 1');
    await until(async () => (await completed(redis)) === 8);
    // The second job of `half` is left as one that a worker has yet to take.
    const [second] = await redis.keys('espalier:parse-v1:half.*.1');
    const result = await redis.hgetall(second);
    await redis.hdel(second, 'returnvalue', 'finishedOn');

    await redis.config('SET', 'maxmemory', 1);
    const piped = launch('collect half');
    const ended = await Promise.all(
      ['collect done -o done.mrg', parse, 'cancel unwanted'].map((command) => ask(command)),
    );
    expect(ended).toMatchObject([{ status: 0 }, { status: 0 }, { status: 0 }]);
    expect([read('done.mrg'), read('both.mrg')]).toEqual([expected, expected]);
    await until(async () => (await redis.keys('espalier:parse-v1:half.*.0')).length === 0);
    await redis.config('SET', 'maxmemory', 0);
    await redis.hset(second, result);
    const { status, stdout, stderr } = await piped.ended;
    expect([status, stdout, count(stderr, 'OOM'), count(stderr, 'to make room')]).toEqual([
      0,
      expected,
      1,
      1,
    ]);
    expect(await leftovers()).toEqual([]);
  });

  test('keys of several slots, in cluster mode, is refused on connecting', async (context) => {
    const { expect } = context;
    const args = ['--cluster-enabled', 'yes', '--cluster-port', await freePort()];
    const { server, redis, ask } = await startCluster(context, cwd, args);
    await redis.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    await redis.acl('SETUSER', 'ann', 'on', '>pw', '~*', '+@all', '-info');
    const refusal = { status: 1, stderr: expect.stringMatching(/^redis:.* cluster mode.*\n$/) };
    expect(await ask(`submit ${PARSE}`)).toMatchObject(refusal);
    expect(await ask('worker', server.url.replace('//', '//ann:pw@'))).toMatchObject(refusal);
    expect(await redis.dbsize()).toBe(0);
  });

  test('CLIENT LIST and INFO to a user serves that user all the same', async (context) => {
    const { expect } = context;
    const { server, redis, launch, ask } = await startCluster(context, cwd);
    await redis.acl('SETUSER', 'ann', 'on', '>5%/off', '~espalier:*', '+@all', '-@dangerous');
    const url = server.url.replace('//', '//ann:5%25%2Foff@');
    const parse = launch(`parse ${PARSE} --name run -o limited.mrg`, url);
    await saying(parse, 'Waiting for a worker');
    const [text, json, unescaped] = await Promise.all([
      ask('status', url),
      ask('status --output json', url),
      ask('status', url.replace('%25', '%')),
    ]);
    expect(text).toMatchObject({ stderr: '', stdout: expect.stringMatching(/^An unknown number/) });
    expect(JSON.parse(json.stdout)).toMatchObject({ name: 'run', workers: null, waiting: 2 });
    expect(unescaped).toMatchObject({ status: 2, stderr: expect.stringContaining('% as %25') });
    const worker = launch('worker --threads 1', url);
    expect([(await parse.ended).status, read('limited.mrg')]).toEqual([0, expected]);
    expect(worker.said.stderr).not.toMatch(/NOPERM|refused/);
  });

  test('a password that has changed is named once', async (context) => {
    const { expect } = context;
    const { server, redis, launch, ask } = await startCluster(context, cwd);
    await redis.acl('SETUSER', 'ann', 'on', '>pw', '~*', '+@all');
    const worker = launch('worker --threads 1', server.url.replace('//', '//ann:pw@'));
    await saying(worker, 'Ready');
    await redis.acl('SETUSER', 'ann', 'resetpass', '>other');
    await redis.client('KILL', 'USER', 'ann');
    await until(async () => (await refusals(redis, 'WRONGPASS')) > 8);
    await redis.acl('SETUSER', 'ann', '>pw');
    expect((await ask(`parse ${PARSE} -o changed.mrg`)).status).toBe(0);
    expect(count(worker.said.stderr, 'WRONGPASS')).toBe(1);
    expect(count(worker.said.stderr, '\n')).toBeLessThan(7);
  });

  test('more clients ends a worker with that cause', async (context) => {
    const { redis, ask } = await startCluster(context, cwd);
    await redis.config('SET', 'maxclients', 2);
    const { status, stderr } = await ask('worker --threads 1');
    context.expect(stderr).toMatch(/^redis:.*(?:maxclients|max number of clients).*\n$/m);
    context.expect(status).toBe(1);
  });

  test('a value as large as the model ends the run with that cause', async (context) => {
    const { ask } = await startCluster(context, cwd, ['--client-query-buffer-limit', '1mb']);
    const { status, stderr } = await ask('submit a.txt');
    context
      .expect([status, stderr])
      .toEqual([1, context.expect.stringContaining('client-query-buffer-limit')]);
    context.expect(count(stderr, '\n')).toBeLessThan(9);
  });
});

describe.concurrent('the address', () => {
  test('names a database, and only its workers are counted', async (context) => {
    const { expect } = context;
    const { server, launch, ask } = await startCluster(context, cwd);
    await saying(launch('worker --threads 1', `${server.url}/1`), 'Ready');
    const [none, one, missing] = await Promise.all(
      ['', '/1', '/99'].map((db) => ask('status', server.url + db)),
    );
    expect([none.stdout, one.stdout]).toEqual([
      expect.stringMatching(/^0 workers/),
      expect.stringMatching(/^1 worker /),
    ]);
    expect(missing).toMatchObject({ status: 1, stderr: expect.stringContaining('DB index') });
  });

  test('asks for TLS in capitals too', async (context) => {
    const { expect } = context;
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
    const [port, cert] = [await freePort(), path('cert.pem')];
    const tls = ['--tls-port', port, '--tls-cert-file', cert, '--tls-key-file', path('key.pem')];
    const { launch, ask } = await startCluster(context, cwd, [...tls, '--tls-auth-clients', 'no']);
    const url = `Rediss://127.0.0.1:${port}`;
    const [trusted, untrusted] = await Promise.all([
      launch('status', url, { NODE_EXTRA_CA_CERTS: cert }).ended,
      ask('status', url),
    ]);
    expect(trusted.stdout).toMatch(/^0 workers at rediss:/);
    expect(untrusted).toMatchObject({ status: 1, stderr: expect.stringContaining('certificate') });
  });
});
