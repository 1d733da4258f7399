// Sending files to the server.

import { strings } from '../text';
import { ApiError, refusalError } from './client';
import type { Api } from './types';

/** Encodes a file in base64, for a JSON request. */
export function encoded(name: string, content: Blob): Promise<Api['Upload']> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name, data: String(reader.result).split(';base64,')[1] ?? '' });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(content);
  });
}

interface UploadOptions {
  onprogress?: (sent: number, total: number) => void;
  signal?: AbortSignal;
}

/**
 * Posts raw bytes. It uses `XMLHttpRequest`, because `fetch` cannot report an upload's progress.
 */
export function postBytes<Reply>(
  url: string,
  body: Blob,
  { onprogress, signal }: UploadOptions = {},
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', url);
    request.responseType = 'json';
    request.setRequestHeader('content-type', 'application/octet-stream');
    request.upload.onprogress = (event) => onprogress?.(event.loaded, event.total);
    request.onload = () =>
      request.status < 300
        ? resolve(request.response)
        : reject(refusalError(request.status, request.response));
    request.onerror = () => reject(new ApiError('unreachable', strings.unreachable));
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener('abort', () => request.abort());
    request.send(body);
  });
}
