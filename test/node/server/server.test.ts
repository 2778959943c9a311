import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../dist/node/server/server.js';

const bytes = readFileSync(new URL('../../fixtures/version-3/lstm.espalier', import.meta.url));
const OPTIONS = {
  ...{ host: '127.0.0.1', port: 0, allowOrigin: [], version: '1' },
  ...{ threads: 1, maxQueue: 4, maxBody: 1000, timeout: 60 },
};

test('a caller that hangs up just after its request costs no thread', async () => {
  const [onWarning, onWorker] = [vi.fn(), vi.fn()];
  const setup = { model: { bytes, file: 'tiny' }, options: {} };
  const server = await startServer(setup, { ...OPTIONS, onWarning });
  onTestFinished(() => server.close());
  process.on('worker', onWorker);
  onTestFinished(() => void process.off('worker', onWorker));

  const body = '{"text": "A pear."}';
  const head = `POST /parse HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}`;
  for (let i = 0; i < 10; i++) {
    const socket = connect(Number(new URL(server.url).port), OPTIONS.host);
    await once(socket.end(`${head}\r\n\r\n${body}`).resume(), 'close');
    const answer = await fetch(`${server.url}/parse`, { method: 'POST', body });
    expect((await answer.json()).sentences).toHaveLength(1);
  }
  expect([onWorker.mock.calls.length, onWarning.mock.calls]).toEqual([0, []]);
});
