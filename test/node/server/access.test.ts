import { expect, test } from 'vitest';
import { checkAccess } from '../../../src/node/server/access.js';

const check = (access) => () => checkAccess({ host: '127.0.0.1', allowOrigin: [], ...access });

test.each(['127.0.0.1', '127.8.9.10', 'localhost', 'LOCALHOST', '::1', '[::1]'])(
  '%j needs no token',
  (host) => expect(check({ host })).not.toThrow(),
);

test.each([
  '0.0.0.0',
  '::',
  '',
  '0',
  '192.0.2.1',
  '127.example',
  '127.0.0.1.example',
  'localhost.example',
])('%j needs a token', (host) => {
  expect(check({ host })).toThrow(/needs a token/);
  expect(check({ host, token: 'secret' })).not.toThrow();
});

test.each(['', 'two words', 'line\n', 'é'])(
  'the token %j, which no header could carry, is refused',
  (token) => expect(check({ token })).toThrow(/visible ASCII/),
);

test.each(['*', 'null', 'localhost:5173', 'http://localhost:5173/'])('%j is no origin', (origin) =>
  expect(check({ allowOrigin: [origin] })).toThrow(/not an origin/),
);
