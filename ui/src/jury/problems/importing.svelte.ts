// Starts imports, from paths on the host or from uploaded files.

import { address, api, unwrap } from '$lib/api/client';
import { postBytes } from '$lib/api/upload';
import { messageOf, toast } from '$lib/components';
import type { JuryContest } from '../jury-contest.svelte';

interface Upload {
  name: string;
  sent: number;
  total: number;
  stop: AbortController;
}

/** The packages that are being uploaded. Once a package has arrived, its import is a task. */
export const uploads: Upload[] = $state([]);

export async function importPaths(
  contest: JuryContest,
  paths: string[],
  links: boolean,
): Promise<void> {
  await unwrap(
    api.POST('/api/v1/contests/{contest}/imports', {
      ...contest.requestOptions,
      body: { paths, links },
    }),
  );
}

/**
 * Uploads one package at a time, sorted by name, so that the problems get their labels in that
 * order.
 */
export async function uploadPackages(contest: JuryContest, files: File[]): Promise<void> {
  const queue = [...files]
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }))
    .map((file) => {
      const upload = $state({
        name: file.name,
        sent: 0,
        total: file.size,
        stop: new AbortController(),
      });
      uploads.push(upload);
      return [file, upload] as const;
    });
  for (const [file, upload] of queue) {
    const { signal } = upload.stop;
    const url = address(
      '/api/v1/contests/{contest}/uploads',
      { contest: contest.id },
      { name: file.name },
    );
    try {
      if (!signal.aborted)
        await postBytes(url, file, { signal, onprogress: (sent) => (upload.sent = sent) });
    } catch (error) {
      if (!signal.aborted) toast(file.name, { tone: 'bad', detail: messageOf(error), stays: true });
    }
    uploads.splice(uploads.indexOf(upload), 1);
  }
}
