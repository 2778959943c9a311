/**
 * Who may call the server. Loopback keeps out other machines, but not the pages in the user's own
 * browser. A page gives itself away by its Origin header or, if its owner has pointed its name at
 * 127.0.0.1, by the Host header.
 */
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIPv4 } from 'node:net';
import type { MiddlewareHandler } from 'hono';
import { EspalierError } from '../../base/errors.js';
import { HttpError } from './http-error.js';

export interface Access {
  /** The address to listen on. */
  host: string;
  /** The bearer token that callers must send, if any. */
  token?: string;
  /** Those of the web pages that may call it, such as `http://localhost:5173`. */
  allowOrigin: string[];
}

/** Judged by its spelling alone, since what any other name resolves to may change. */
function isLoopback(host: string): boolean {
  return /^(?:localhost|::1|\[::1\])$/i.test(host) || (isIPv4(host) && host.startsWith('127.'));
}

/** Call it before listening. */
export function checkAccess({ host, token, allowOrigin }: Access): void {
  const refuse = (reason: string): EspalierError => new EspalierError('bad-option', reason);
  if (token !== undefined && !/^[!-~]+$/.test(token)) {
    throw refuse('the token must be one or more visible ASCII characters, without spaces');
  }
  if (token === undefined && !isLoopback(host)) {
    const reason = `"${host}" is not a loopback address, so the server needs a token`;
    throw refuse(`${reason}: set ESPALIER_TOKEN, or give --token`);
  }
  for (const origin of allowOrigin) {
    if (URL.canParse(origin) && origin !== 'null' && new URL(origin).origin === origin) continue;
    throw refuse(`"${origin}" is not an origin such as http://localhost:5173, with no path`);
  }
}

export function refusePages({ token, allowOrigin }: Access): MiddlewareHandler {
  return ({ req }, next) => {
    const [host, origin] = [req.header('Host') ?? '', req.header('Origin')];
    if (token === undefined && !isLoopback(host.replace(/:\d+$/, ''))) {
      const reason = 'without a token, the Host header must be localhost or a loopback address';
      throw new HttpError(403, 'forbidden', reason);
    }
    if (origin !== undefined && !allowOrigin.includes(origin)) {
      throw new HttpError(403, 'forbidden', 'a web page may call only if --allow-origin names it');
    }
    return next();
  };
}

/** Digests have one length, so the time of the comparison tells nothing of the token. */
export function requireToken(token: string): MiddlewareHandler {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const wanted = digest(token);
  return ({ req }, next) => {
    const given = /^Bearer +(\S+)$/i.exec(req.header('Authorization') ?? '')?.[1] ?? '';
    if (timingSafeEqual(digest(given), wanted)) return next();
    const reason = 'send the header "Authorization: Bearer TOKEN", with the server\'s token';
    throw new HttpError(401, 'unauthorized', reason, { 'WWW-Authenticate': 'Bearer' });
  };
}
