// Starts imports, from paths on the host or from uploaded files.

import { address, api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { postBytes } from '$lib/api/upload';
import { messageOf, toast } from '$lib/components';
import { formatBytes, formatMillis } from '$lib/format';
import type { JuryContest } from '../jury-contest.svelte';
import { t } from './text';

interface Upload {
  name: string;
  sent: number;
  total: number;
  stop: AbortController;
}

/** The packages that are being uploaded. Once a package has arrived, its import is a task. */
export const uploads: Upload[] = $state([]);

/** The numbers of the tasks whose review opens in this tab as soon as they ask for one. */
export const reviews: { wanted: number[] } = $state({ wanted: [] });

/** A contest's own file stands for the folder that it is in. */
export const isContestFile = (name: string) =>
  /(^|\/)(contest|problems|problemset)\.(json|ya?ml)$/i.test(name);

/** What an import found in one problem, in a line. */
export const describe = (it: Api['ImportSummary']) =>
  [
    t.found(it.format, it.tests, it.samples, it.solutions),
    formatMillis(it.time_limit_ms),
    formatBytes(it.memory_limit_bytes),
  ].join(' · ');

export async function importPaths(
  contest: JuryContest,
  paths: string[],
  links: boolean,
  collects: Api['Collecting'] = 'never',
): Promise<void> {
  const tasks = await unwrap(
    api.POST('/api/v1/contests/{contest}/imports', {
      ...contest.requestOptions,
      body: { paths, links, asks: true, collects },
    }),
  );
  reviews.wanted.push(...tasks.map((it) => it.number));
}

/**
 * Uploads one package at a time, sorted by name, so that the problems get their labels in that
 * order.
 */
export async function uploadPackages(
  contest: JuryContest,
  files: File[],
  collects: Api['Collecting'] = 'never',
): Promise<void> {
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
      { name: file.name, asks: 'true', collects },
    );
    try {
      signal.throwIfAborted();
      const onprogress = (sent: number) => (upload.sent = sent);
      const task = await postBytes<Api['TaskView']>(url, file, { signal, onprogress });
      reviews.wanted.push(task.number);
    } catch (error) {
      if (!signal.aborted) toast(file.name, { tone: 'bad', detail: messageOf(error), stays: true });
    }
    uploads.splice(uploads.indexOf(upload), 1);
  }
}
