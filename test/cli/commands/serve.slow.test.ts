import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { checkDescribed } from '../../node/server/described.js';
import { CHECKOUT, scratchFolder } from '../../run-espalier.js';

const { run, start } = scratchFolder({ 'broken.espalier': 'no model' });
const DOG = { text: 'The dog barked.' };
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

async function serve(...flags) {
  const child = start(['serve', '--port', '0', '--threads', '1', ...flags]);
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const port = await until(() =>
    Number(/^Listening on http:\/\/127\.0\.0\.1:(\d+)\n/.exec(log)[1]),
  );
  const open = (path, options) => {
    const sent = request({ host: '127.0.0.1', port, path, agent: false, ...options });
    const answer = once(sent, 'response').then(async ([response]) => {
      const text = Buffer.concat(await response.toArray()).toString();
      return {
        status: response.statusCode,
        headers: response.headers,
        type: response.headers['content-type'],
        body: response.headers['content-type'] === 'application/json' ? JSON.parse(text) : text,
      };
    });
    answer.catch(() => undefined);
    return { sent, answer };
  };
  const send = (path, options, body) => {
    const { sent, answer } = open(path, options);
    sent.end(body);
    return answer;
  };
  const poster = (path) => (body, headers) =>
    send(path, { method: 'POST', headers }, Buffer.isBuffer(body) ? body : JSON.stringify(body));
  return {
    ...{ child, port, send, log: () => log },
    post: poster('/parse'),
    grep: poster('/grep'),
    /** A request that keeps its place until the rest of its body is sent. */
    begin(body = DOG) {
      const { sent, answer } = open('/parse', { method: 'POST' });
      sent.write(JSON.stringify(body).slice(0, -1));
      return { sent, answer, finish: () => (sent.end('}'), answer) };
    },
    holds: (count) => until(async () => expect((await send('/health')).body.requests).toBe(count)),
  };
}

const refusal = (status, code, error = '') => ({
  status,
  body: { code, error: expect.stringContaining(error) },
});

test("a request's language takes the place of the server's", async () => {
  const { post } = await serve('--language', 'de');
  const text = 'Er kam am 3. Mai.';
  expect((await post({ text })).body.sentences).toHaveLength(1);
  expect((await post({ text, language: 'en' })).body.sentences).toHaveLength(2);
  expect(await post({ text, language: 'German' })).toMatchObject(
    refusal(400, 'bad-option', 'BCP 47'),
  );
});

describe('a server without a token', () => {
  let server, description;
  beforeAll(async () => {
    server = await serve(
      '--max-body',
      '5000',
      '--max-queue',
      '1',
      '--allow-origin',
      'http://localhost:5173',
    );
    description = (await server.send('/openapi.json')).body;
  });

  test('answers with the records that `parse` writes, and its description covers their fields', async () => {
    const text = 'The café 😀 closed.  She left.';
    const options = { kbest: 2, samples: 1, confidence: true, probabilities: true, heads: true };
    const flags = '--kbest 2 --samples 1 --confidence --probabilities --heads'.split(' ');
    const records = run(['parse', '--text', text, '--output', 'json', ...flags])
      .stdout.trim()
      .split('\n');
    const answer = await server.post({ text, ...options });
    expect(answer.body).toEqual({ sentences: records.map((line) => JSON.parse(line)) });
    checkDescribed(description, '/parse', answer);
  });

  test('answers with the CoNLL-U that `parse` writes', async () => {
    const text = 'The café 😀 was sold.  She left.';
    expect(await server.post({ text, output: 'ud' })).toMatchObject({
      type: 'text/plain; charset=utf-8',
      body: run(['parse', '--text', text, '--output', 'ud']).stdout,
    });
  });

  test('a pattern sees function tags if it names one, and empty elements on request', async () => {
    const found = async (pattern, options) => {
      const answer = await server.grep({ text: 'The house was sold.', pattern, ...options });
      checkDescribed(description, '/grep', answer);
      return answer.body.matches.map(({ label, text }) => `${label}: ${text}`);
    };
    expect(await found('NP')).toEqual(['NP: The house']);
    expect(await found('NP-SBJ')).toEqual(['NP-SBJ: The house']);
    expect(await found('NP-SBJ', { functionTags: false })).toEqual([]);
    expect(await found('@NP', { functionTags: true, emptyElements: true })).toEqual([
      'NP-SBJ-1: The house',
      'NP: ',
    ]);
  });

  test('takes tokens with tags, and marks only the line that fails', async () => {
    const given = await server.post({ tokens: ['We', { text: 'saw', tag: 'VBP' }, 'wood'] });
    expect(given.body.sentences[0].brackets).toContain('(VBP saw)');
    const { body } = await server.post({ text: 'a/XYZ\n\ncats/NNS', input: 'tagged' });
    expect(body.sentences).toMatchObject([
      { error: expect.stringMatching(/^input:1: .*XYZ/) },
      { tokens: [] },
      { tokens: [{ text: 'cats' }] },
    ]);
  });

  test.each([
    [Buffer.from('The dog barked.'), 'bad-option', 'must be JSON'],
    [Buffer.from('{"text": "café"}', 'latin1'), 'bad-option', 'not UTF-8'],
    [{}, 'bad-option', 'either "text" or "tokens"'],
    [{ ...DOG, kBest: 2 }, 'bad-option', 'kBest'],
    [{ ...DOG, kbest: 1001 }, 'bad-option', 'kbest: '],
    [{ tokens: ['a', 5] }, 'bad-option', 'tokens[1]: expected a string'],
    [{ tokens: ['a', ' '] }, 'bad-token', 'index 1'],
    [{ tokens: [{ text: 'a', tag: 'XYZ' }] }, 'unknown-tag', 'XYZ'],
  ])('refuses the bad request %#', async (body, code, message) => {
    expect(await server.post(body)).toMatchObject(refusal(400, code, message));
  });

  test('describes its routes in OpenAPI, with references that resolve', async () => {
    const { body } = await server.send('/openapi.json');
    expect(Object.keys(body.paths)).toEqual(['/parse', '/grep', '/health', '/openapi.json']);
    const names = [...JSON.stringify(body).matchAll(/"\$ref":"(.*?)"/g)].map(([, path]) => path);
    const defined = Object.keys(body.components.schemas).map(
      (name) => `#/components/schemas/${name}`,
    );
    expect(new Set(names)).toEqual(new Set(defined));
    for (const path of ['/parse', '/grep']) {
      expect(await server.send(path)).toMatchObject({ status: 405, headers: { allow: 'POST' } });
    }
    expect(await server.send('/constructor')).toMatchObject(refusal(404, 'not-found'));
  });

  test('refuses other names for itself, and pages that were not allowed', async () => {
    for (const headers of [
      { Host: 'site.example' },
      { Origin: 'http://site.example' },
      { Origin: 'null' },
    ]) {
      const answer = await server.post(DOG, headers);
      expect(answer).toMatchObject(refusal(403, 'forbidden'));
      expect(answer.headers).not.toHaveProperty('access-control-allow-origin');
    }
    const page = { Host: `localhost:${server.port}`, Origin: 'http://localhost:5173' };
    const headers = { 'access-control-allow-origin': page.Origin };
    expect(await server.send('/parse', { method: 'OPTIONS', headers: page })).toMatchObject({
      status: 204,
      headers,
    });
    expect(await server.post(DOG, page)).toMatchObject({ status: 200, headers });
    expect(await server.post({}, page)).toMatchObject({ status: 400, headers });
  });

  test('answers 413 past the size of body, whether or not that was announced', async () => {
    const padded = (size) => Buffer.from(JSON.stringify(DOG).padEnd(size));
    for (const headers of [{}, { 'Transfer-Encoding': 'chunked' }]) {
      expect((await server.post(padded(5000), headers)).status).toBe(200);
      expect(await server.post(padded(5001), headers)).toMatchObject(refusal(413, 'too-large'));
    }
  });

  test.each([
    ['/parse', 'Content-Length: 20000000', 413],
    ['/parse', 'Transfer-Encoding: chunked', 413],
    ['/grep', 'Content-Length: 20000000', 413],
    ['/nowhere', 'Content-Length: 20000000', 404],
  ])(
    'a client that reads only after sending all to %s, with %s, gets %i',
    async (path, framing, status) => {
      const body = ' '.repeat(20_000_000);
      const framed = framing.includes('chunked')
        ? `${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`
        : body;
      const socket = connect(server.port, '127.0.0.1').pause();
      const head = `POST ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n${framing}\r\n\r\n`;
      await new Promise((resolve, reject) => {
        socket
          .on('error', reject)
          .write(head + framed, (error) => (error ? reject(error) : resolve()));
      });
      const [headers, json] = Buffer.concat(await socket.toArray())
        .toString()
        .split('\r\n\r\n');
      expect(headers).toMatch(`HTTP/1.1 ${status}`);
      expect(JSON.parse(json)).toHaveProperty('error');
    },
  );

  test('answers 429 when it is full, and has room again when callers finish or hang up', async () => {
    await server.holds(0);
    const [first, second] = [server.begin(), server.begin()];
    await server.holds(2);
    expect(await server.post(DOG)).toMatchObject({
      ...refusal(429, 'busy'),
      headers: { 'retry-after': '1' },
    });
    expect(await server.grep({ ...DOG, pattern: 'NP' })).toMatchObject(refusal(429, 'busy'));
    second.sent.destroy();
    expect((await first.finish()).status).toBe(200);
    await server.holds(0);

    const pipelined = connect(server.port, '127.0.0.1');
    const head = (length) =>
      `POST /parse HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${length}\r\n\r\n`;
    const slow = JSON.stringify({
      text: 'The dog saw a cat. '.repeat(200),
      objective: 'rerank-f1',
    });
    pipelined.write(head(slow.length) + slow + head(100));
    await server.holds(2);
    pipelined.destroy();
    await server.holds(0);
  });

  test('gives each mutated request a result or a refusal that is described, and goes on', async () => {
    const sound = [
      { text: 'a/DT cat\n\n(x', input: 'tagged', kbest: 2, heads: true },
      {
        tokens: ['a', { text: 'cat', tag: 'NN' }],
        constraints: { require: [{ start: 0, end: 2, label: 'NP' }] },
      },
      { text: '(S (NP (NN It)) (VP (VBD fell)))', input: 'trees', substates: true },
      { text: '1\tIt\t_\t_\tPRP\t_\t0\troot\t_\t_\n', input: 'conllu', samples: 2, seed: 1 },
      { texts: ['a/DT cat\n\n(x', ''], input: 'tagged', output: 'ud' },
      { sentences: [['a', { text: 'cat', tag: 'NN' }], []], output: 'conllu' },
      { texts: ['It was sold.'], pattern: '@NP=a $ /^(V)/#1%v', emptyElements: true },
      { text: '( (S (NP (-NONE- *)) a (VP (VB Go))))', input: 'trees', pattern: '__ ?< __=a' },
    ];
    const fields = fc.constantFrom(
      ...Object.keys(description.components.schemas.ParseRequest.properties),
      'pattern',
      'all',
      '__proto__',
      'search',
    );
    const values = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.nat(9),
      fc.boolean(),
      fc.constantFrom('viterbi', 'trees', 'conllu'),
    );
    const reworded = fc
      .tuple(fc.constantFrom(...sound), fields, values)
      .map(([body, field, value]) => Buffer.from(JSON.stringify({ ...body, [field]: value })));
    const damaged = fc
      .tuple(
        fc.constantFrom(...sound),
        fc.nat(),
        fc.nat(2),
        fc.oneof(fc.string({ maxLength: 2 }), fc.uint8Array({ maxLength: 2 })),
      )
      .map(([body, place, cut, added]) => {
        const bytes = Buffer.from(JSON.stringify(body));
        const at = place % bytes.length;
        return Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + cut)]);
      });
    const counts = { 200: 0, 400: 0 };
    const property = fc.asyncProperty(fc.oneof(reworded, damaged), async (bytes) => {
      const path = bytes.includes('"pattern"') ? '/grep' : '/parse';
      const answer = await server.send(path, { method: 'POST' }, bytes);
      expect([200, 400], String(bytes)).toContain(answer.status);
      checkDescribed(description, path, answer);
      counts[answer.status]++;
    });
    await fc.assert(property, { seed: 4, numRuns: 500 });
    expect(Math.min(counts[200], counts[400])).toBeGreaterThan(50);
    expect(server.log()).toMatch(/^Listening on \S+\n$/);
  });

  test.skipIf(['curl', 'python3'].some((tool) => spawnSync(tool, ['--version']).error))(
    "runs the manual's curl and Python examples",
    () => {
      const page = readFileSync(join(CHECKOUT, 'docs/guides/server.md'), 'utf8').replaceAll(
        ':8420',
        `:${server.port}`,
      );
      const env = { PATH: process.env.PATH, no_proxy: '*' };
      const printed = (shell, code) =>
        spawnSync(shell, ['-c', code], { encoding: 'utf8', env }).stdout;
      const [, curl] = /^```bash\n(curl.*?)```/ms.exec(page);
      expect(JSON.parse(printed('sh', curl)).sentences).toHaveLength(1);
      const shown = [...page.matchAll(/^# → (.*\n)/gm)].map(([, line]) => line).join('');
      const blocks = [...page.matchAll(/^```python\n(.*?)```/gms)].map(([, code]) => code);
      expect(printed('python3', blocks.join(''))).toBe(shown);
    },
  );

  test('says so when its port is taken', () => {
    const { status, stderr } = run(['serve', '--port', String(server.port), '--threads', '1']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('the port is in use')]);
  });

  test('on SIGTERM answers what it holds, refuses the rest, and exits with 0', async () => {
    await server.holds(0);
    const held = server.begin();
    await server.holds(1);
    const exit = once(server.child, 'exit');
    server.child.kill('SIGTERM');
    await until(() => expect(server.log()).toContain('Stopping'));
    expect(await server.post(DOG)).toMatchObject(refusal(503, 'draining'));
    expect(await server.send('/health')).toMatchObject({
      status: 503,
      body: { status: 'draining' },
    });
    expect((await held.finish()).body.sentences).toHaveLength(1);
    expect(await exit).toEqual([0, null]);
  });
});

describe('a server with a token and a short time limit', () => {
  const headers = { Authorization: 'Bearer secret', Host: 'parser.example' };
  let server;
  beforeAll(async () => void (server = await serve('--token', 'secret', '--timeout', '1')));
  const parses = () =>
    until(async () => expect((await server.post(DOG, headers)).status).toBe(200));

  test('wants the token everywhere but at /health, and then takes any name for itself', async () => {
    const denied = { ...refusal(401, 'unauthorized'), headers: { 'www-authenticate': 'Bearer' } };
    for (const Authorization of ['', 'secret', 'Bearer secre', 'Bearer secrets', 'Basic secret']) {
      expect(await server.post(DOG, { Authorization })).toMatchObject(denied);
    }
    expect(await server.send('/openapi.json')).toMatchObject(denied);
    expect(await server.grep({ ...DOG, pattern: 'NP' })).toMatchObject(denied);
    expect((await server.send('/health')).status).toBe(200);
    await parses();
  });

  test('answers 503 to a long parse and to a long wait, 408 to a stalled body, and recovers', async () => {
    const stalled = server.send(
      '/parse',
      { method: 'POST', headers: { ...headers, 'Content-Length': 9 } },
      '{',
    );
    const slow = { texts: Array(40_000).fill('The dog saw a cat.'), objective: 'rerank-f1' };
    const answers = await Promise.all([1, 2, 3].map(() => server.post(slow, headers)));
    expect(new Set(answers.map(({ status, body }) => `${status} ${body.code}`))).toEqual(
      new Set(['503 out-of-time', '503 busy']),
    );
    expect((await stalled).status).toBe(408);
    await parses();
    await server.holds(0);
  });
});

// The model is broken, so that nothing could listen even if the rule failed.
test('an address beyond loopback is refused without a token, before the server starts', () => {
  const flags = ['serve', '--host', '0.0.0.0', '-m', 'broken.espalier', '--threads', '1'];
  expect(run(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a token') });
  const stderr = expect.stringMatching(/^broken\.espalier: /);
  expect(run(['serve', '--port', '0', ...flags.slice(3)])).toMatchObject({ status: 1, stderr });
});
