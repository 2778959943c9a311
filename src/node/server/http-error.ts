/** An answer other than 200. */
import type { ContentfulStatusCode } from 'hono/utils/http-status';

export class HttpError extends Error {
  constructor(
    readonly status: ContentfulStatusCode,
    readonly code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

/** For a refusal that the same request may not meet a moment later. */
export const RETRY_SOON = { 'Retry-After': '1' };
