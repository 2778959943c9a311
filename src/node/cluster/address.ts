/** The URL of Redis. No message repeats it, since it may hold a password. */
import { EspalierError } from '../../base/errors.js';

const ESCAPES = 'in a name or password, write % as %25, / as %2F, ? as %3F and # as %23';

export interface RedisAddress {
  /** For ioredis, which uses TLS only if `rediss` is in lower case. */
  href: string;
  /** For messages: without the name and password. */
  shown: string;
}

export function readAddress(given: string): RedisAddress {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || isCutInPassword(url)) {
    const hint = given.includes('@') ? `; ${ESCAPES}` : '';
    const reason = `the address of Redis must be as in redis://HOST:PORT${hint}`;
    throw new EspalierError('bad-option', reason);
  }
  try {
    for (const part of [url.username, url.password]) decodeURIComponent(part);
  } catch {
    const reason = `the address of Redis has a % that starts no escape; ${ESCAPES}`;
    throw new EspalierError('bad-option', reason);
  }
  return { href: url.href, shown: `${url.protocol}//${url.host}` };
}

/** In `redis://ann:12/ab@host`, the name and the start of the password pass for a host and a port. */
function isCutInPassword({ pathname, search, hash }: URL): boolean {
  return pathname.includes('@') || hash.includes('@') || /^[^=]*@/.test(search);
}
