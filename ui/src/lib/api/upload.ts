import { words } from '../text';
import { ApiError, refusalError } from './client';
import type { Api } from './types';

/** A file as it travels inside JSON. */
export function encoded(name: string, content: Blob): Promise<Api['Upload']> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name, data: String(reader.result).split(';base64,')[1] ?? '' });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(content);
  });
}

interface Watch {
  onprogress?: (sent: number, total: number) => void;
  signal?: AbortSignal;
}

/** Posts bytes as they are. `fetch` cannot tell how far an upload has come. */
export function postBytes<Reply>(
  url: string,
  body: Blob,
  { onprogress, signal }: Watch = {},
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
    request.onerror = () => reject(new ApiError('unreachable', words.unreachable));
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener('abort', () => request.abort());
    request.send(body);
  });
}
