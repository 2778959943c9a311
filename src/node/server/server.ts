/** The HTTP server's life: it starts its threads, listens, and drains. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { EspalierError } from '../../base/errors.js';
import { ThreadPool, timerLength } from '../threads/thread-pool.js';
import { checkAccess } from './access.js';
import { Admission } from './admission.js';
import { routes, type RequestPool, type RouteOptions } from './routes.js';
import type { ServerSetup } from './task.js';

export interface ServerOptions extends RouteOptions {
  /** 0 takes any that is free. */
  port: number;
  /** How many to parse on. */
  threads: number;
  /** The requests that it holds beyond one for each thread. */
  maxQueue: number;
}

export interface Server {
  /** Where it listens. */
  url: string;
  /** Refuses new requests, answers those that it holds, and then lets go of everything. */
  close(): Promise<void>;
}

const MOST_CONNECTIONS = 10_000;
/** A request is sent, waits, is parsed and is read, each within the time limit. */
const STAGES = 4;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another with --port',
  EACCES: 'permission is denied; choose a port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address',
};

/** Settles when requests can be answered. */
export async function startServer(setup: ServerSetup, options: ServerOptions): Promise<Server> {
  checkAccess(options);
  const { port, threads, maxQueue, timeout } = options;
  const host = options.host.replace(/^localhost$/i, '127.0.0.1').replace(/^\[(.*)\]$/, '$1');
  const pool: RequestPool = new ThreadPool(new URL('task.js', import.meta.url), setup);
  const admission = new Admission(threads + maxQueue);
  const listener = getRequestListener(routes(pool, admission, options).fetch);
  const requestTimeout = timerLength(timeout);
  const server = createServer(
    { requestTimeout, headersTimeout: requestTimeout, connectionsCheckingInterval: 500 },
    (incoming, outgoing) => void listener(incoming, outgoing),
  );
  server.maxConnections = MOST_CONNECTIONS;
  try {
    pool.grow(threads);
    await pool.ready();
    await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
      const cause = LISTEN_FAULTS[error.code ?? ''] ?? error.message;
      throw new EspalierError('bad-file', `cannot listen on ${host} port ${port}: ${cause}`);
    });
  } catch (error) {
    await pool.close();
    throw error;
  }
  server.on('error', (error) => options.onWarning(`a connection failed: ${error.message}`));

  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`,
    async close() {
      // It listens until the end, since closing would also cut off answers that are being read.
      const patience = setTimeout(
        () => server.closeAllConnections(),
        timerLength(STAGES * timeout),
      );
      await admission.drain();
      clearTimeout(patience);
      server.close().closeAllConnections();
      await pool.close();
    },
  };
}
