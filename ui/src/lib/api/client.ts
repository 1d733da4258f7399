// The typed HTTP client, and the errors that its requests throw.

import createClient from 'openapi-fetch';
import { formatBytes } from '../format';
import { strings } from '../text';
import { fetchOnce } from './idempotency';
import type { paths } from './schema';
import type { Api } from './types';

export const api = createClient<paths>({ fetch: fetchOnce });

/** A refusal from the server, or a request that got no response (code `unreachable`). */
export class ApiError extends Error {
  readonly code: Api['ErrorCode'] | 'unreachable';
  readonly reason: Api['Refusal']['reason'];

  constructor(code: ApiError['code'], message: string, reason?: ApiError['reason']) {
    super(message);
    this.code = code;
    this.reason = reason;
  }
}

export const isUnreachable = (error: unknown) =>
  error instanceof ApiError && error.code === 'unreachable';

export const isConflict = (error: unknown) =>
  error instanceof ApiError && error.code === 'conflict';

function translated({ code, reason, retry_after_seconds }: Api['Refusal']): string | undefined {
  if (!reason) return strings.refusals?.codes[code](retry_after_seconds ?? 1);
  const format = reason.kind === 'too_many_bytes' ? formatBytes : String;
  return strings.refusals?.reasons[reason.kind]('limit' in reason ? format(reason.limit) : '');
}

export function refusalError(status: number, body: unknown): ApiError {
  if (typeof body !== 'object' || body === null || !('code' in body)) {
    return new ApiError('internal', strings.failed(status));
  }
  const refusal = body as Api['Refusal'];
  return new ApiError(refusal.code, translated(refusal) ?? refusal.message, refusal.reason);
}

/** Returns the data of a successful response. Throws an `ApiError` otherwise. */
export async function unwrap<Data>(
  request: Promise<{ data?: Data; error?: unknown; response: Response }>,
): Promise<Data> {
  const { data, error, response } = await request.catch(() => {
    throw new ApiError('unreachable', strings.unreachable);
  });
  if (!response.ok) throw refusalError(response.status, error);
  return data as Data;
}

type Names<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Names<Rest>
  : never;

/** The address of a route, for a link or a picture. */
export function address<Path extends keyof paths>(
  path: Path,
  values: Record<Names<Path>, string | number>,
  query?: Record<string, string>,
): string {
  const filled = path.replace(/\{(\w+)\}/g, (_, name: Names<Path>) =>
    encodeURIComponent(values[name]),
  );
  return query ? `${filled}?${new URLSearchParams(query)}` : filled;
}
