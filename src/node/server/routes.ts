/** The server's routes, and how each failure is answered. */
import type { HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import { EspalierError } from '../../base/errors.js';
import { ThreadFault, timerLength, type ThreadPool } from '../threads/thread-pool.js';
import { refusePages, requireToken, type Access } from './access.js';
import type { Admission } from './admission.js';
import { openApi } from './openapi.js';
import { HttpError, RETRY_SOON } from './http-error.js';
import type { Answer, Task } from './task.js';
import { heldOpen } from './early-answer.js';

export interface RouteOptions extends Access {
  /** In bytes. */
  maxBody: number;
  /** In seconds, for each of sending a request, its wait, its parsing, and a stall in reading its answer. */
  timeout: number;
  /** The package's, for the OpenAPI document. */
  version: string;
  /** Told of the failures that are the server's own. */
  onWarning: (message: string) => void;
}

export type RequestPool = ThreadPool<Task, Answer>;

type App = Hono<{ Bindings: HttpBindings; Variables: { ended: Promise<void> } }>;

const METHODS: Record<string, string> = {
  '/parse': 'POST',
  '/grep': 'POST',
  '/health': 'GET',
  '/openapi.json': 'GET',
};

export function routes(pool: RequestPool, admission: Admission, options: RouteOptions): App {
  const { token, allowOrigin, maxBody, timeout } = options;
  const description = openApi(options.version, token !== undefined);
  const app: App = new Hono();

  app.use(refusePages(options));
  if (allowOrigin.length > 0)
    app.use(cors({ origin: allowOrigin, exposeHeaders: ['Retry-After'] }));
  app.get('/health', (context) => {
    const { draining, held: requests, capacity } = admission;
    return context.json(
      { status: draining ? 'draining' : 'ok', requests, capacity },
      draining ? 503 : 200,
    );
  });
  if (token !== undefined) app.use(requireToken(token));
  app.get('/openapi.json', (context) => context.json(description));
  for (const route of ['/parse', '/grep'] as const) {
    app.post(
      route,
      (context, next) => {
        context.set('ended', admission.admit(context.env));
        return next();
      },
      bodyLimit({
        maxSize: maxBody,
        onError() {
          throw new HttpError(413, 'too-large', `the body may have at most ${maxBody} bytes`);
        },
      }),
      async (context) => {
        const body = new Uint8Array(await context.req.arrayBuffer());
        const { bytes, type } = await run(pool, { route, body }, timeout, context.get('ended'));
        context.env.outgoing.setTimeout(timerLength(timeout));
        return context.body(bytes, 200, { 'Content-Type': type });
      },
    );
  }

  app.notFound(({ req: { path } }) => {
    if (Object.hasOwn(METHODS, path)) {
      throw new HttpError(405, 'wrong-method', `${path} takes ${METHODS[path]}`, {
        Allow: METHODS[path],
      });
    }
    throw new HttpError(404, 'not-found', `the routes are ${Object.keys(METHODS).join(', ')}`);
  });
  app.onError((error, context) => {
    const { status, code, message, headers } = httpErrorOf(error);
    // A body that breaks off is an error too, but not the server's.
    if (status === 500 && context.env.incoming.complete) options.onWarning(message);
    const { incoming } = context.env;
    if (incoming.complete) return context.json({ error: message, code }, status, headers);
    const bytes = Buffer.from(JSON.stringify({ error: message, code }));
    return context.body(heldOpen(bytes, incoming), status, {
      ...headers,
      'Content-Type': 'application/json',
      'Content-Length': String(bytes.length),
    });
  });
  return app;
}

/** A request that is given up leaves the queue, or stops after its sentence, which spares its thread. */
async function run(
  pool: RequestPool,
  request: Omit<Task, 'abandoned'>,
  seconds: number,
  ended: Promise<void>,
): Promise<Answer> {
  const abandoned = new Int32Array(new SharedArrayBuffer(4));
  const waiting = new AbortController();
  let hasStarted = false;
  const onStart = (): void => void (hasStarted = true);
  const dropIfWaiting = (): void => {
    if (hasStarted) return;
    const reason = `no thread was free within ${seconds} s`;
    waiting.abort(new HttpError(503, 'busy', reason, RETRY_SOON));
  };
  const timer = setTimeout(dropIfWaiting, timerLength(seconds));
  void ended.then(() => {
    dropIfWaiting();
    Atomics.store(abandoned, 0, 1);
  });
  try {
    return await pool.run({ ...request, abandoned }, { seconds, signal: waiting.signal, onStart });
  } finally {
    clearTimeout(timer);
  }
}

function httpErrorOf(error: Error): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof ThreadFault && error.kind === 'overran') {
    return new HttpError(503, 'out-of-time', `parsing ${error.message}; send less at a time`);
  }
  if (error instanceof EspalierError) {
    const status = error.code === 'too-large' ? 413 : error.code === 'aborted' ? 503 : 400;
    return new HttpError(status, error.code, error.message);
  }
  const cause = error instanceof ThreadFault ? `parsing ${error.message}` : error.message;
  return new HttpError(500, 'failed', `a request failed: ${cause}`);
}
