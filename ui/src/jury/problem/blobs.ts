// Uploads and downloads the files of a problem.

import { address, api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { postBytes } from '$lib/api/upload';

/**
 * Stores a file on the host, and returns the id by which an edit refers to it. From text, the host
 * removes a byte-order mark and carriage returns.
 */
export function store(content: Blob, isText = false): Promise<Api['BlobId']> {
  return postBytes(address('/api/v1/blobs', {}, { is_text: String(isText) }), content);
}

/** Stores typed text, with the final line break that programs expect. */
export const storeText = (text: string) =>
  store(new Blob([text.replace(/([^\n])$/, '$1\n')]), true);

export const textOf = (blob: Api['BlobId']) =>
  unwrap(api.GET('/api/v1/blobs/{blob}/text', { params: { path: { blob } } }));

/** A file's text for a field, without the final line break that `storeText` adds. */
export async function typedTextOf(blob: Api['BlobId']): Promise<Api['Excerpt']> {
  const excerpt = await textOf(blob);
  return { ...excerpt, text: excerpt.text.replace(/([^\n])\n$/, '$1') };
}

export const downloadOf = (blob: Api['BlobId'], name: string) =>
  address('/api/v1/blobs/{blob}', { blob }, { name });
