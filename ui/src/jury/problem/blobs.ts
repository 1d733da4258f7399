import { address, api, take } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { postBytes } from '$lib/api/upload';

/** Stores a file on the host, for an edit to name. Text loses its byte-order mark and its CRs. */
export function store(content: Blob, isText = false): Promise<Api['BlobId']> {
  return postBytes(address('/api/v1/blobs', {}, { is_text: String(isText) }), content);
}

/** Typed text gets the line break at its end that programs expect. */
export const storeText = (text: string) =>
  store(new Blob([text.replace(/([^\n])$/, '$1\n')]), true);

export const storeNamed = (files: File[]): Promise<Api['NamedFile'][]> =>
  Promise.all(files.map(async (file) => ({ name: file.name, blob: await store(file) })));

export const textOf = (blob: Api['BlobId']) =>
  take(api.GET('/api/v1/blobs/{blob}/text', { params: { path: { blob } } }));

export const downloadOf = (blob: Api['BlobId'], name: string) =>
  address('/api/v1/blobs/{blob}', { blob }, { name });
