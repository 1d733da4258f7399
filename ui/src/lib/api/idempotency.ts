// Gives every write a key, so that sending it again after a lost response does not repeat it.

import { randomKey } from '../random';

/** The server keeps its response for this long. */
const KEPT_MS = 10 * 60_000;

/** The writes that got no response, by method and address, and then by body. */
const unanswered = new Map<string, Map<string, { key: string; at: number }>>();

export async function fetchOnce(request: Request): Promise<Response> {
  if (request.method === 'GET') return fetch(request);
  const [route, body] = [`${request.method} ${request.url}`, await request.clone().text()];
  const earlier = unanswered.get(route)?.get(body);
  const write =
    earlier && Date.now() - earlier.at < KEPT_MS ? earlier : { key: randomKey(), at: Date.now() };
  request.headers.set('idempotency-key', write.key);
  try {
    const response = await fetch(request);
    // The connection can also break after the headers.
    await response.clone().arrayBuffer();
    // The user has moved on, so an equal request would be a new one.
    unanswered.delete(route);
    return response;
  } catch (error) {
    unanswered.set(route, (unanswered.get(route) ?? new Map()).set(body, write));
    throw error;
  }
}
