import { expect, test } from 'vitest';
import { readAddress } from '../../../src/node/cluster/address.js';

test.each(['Rediss://h:1', 'REDISS://h:1', ' rediss://h:1\n'])('%j asks ioredis for TLS', (url) => {
  expect(readAddress(url)).toEqual({ href: 'rediss://h:1', shown: 'rediss://h:1' });
});

test.each(['redis://ann:s%25cret@h:1/2', 'redis://:s@cret@h:1', 'redis://h:1?password=s@cret'])(
  '%s is taken, and shown without its password',
  (url) => expect(readAddress(url).shown).toBe('redis://h:1'),
);

test.each([
  ':secret%@h',
  'a%zz:secret@h',
  ':secret%ff@h',
  ':secret/x@h',
  'a:1/secret@h',
  'a:1#secret@h',
  'a:1?secret@h',
])('redis://%s is refused with the escapes, and without the password', (rest) => {
  const read = () => readAddress(`redis://${rest}`);
  expect(read).toThrow('write % as %25');
  expect(read).not.toThrow('secret');
});
