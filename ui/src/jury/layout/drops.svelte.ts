// Lets a page take the files that are dropped on the console, in place of the import.

import type { Api } from '$lib/api/types';

export interface DroppedFile {
  /** A file from inside a dropped folder has its path there. */
  name: string;
  /** Stores the file on the host, as text. */
  store: () => Promise<Api['BlobId']>;
}

interface DropTarget {
  /** Shown while files are dragged over the console. */
  hint: string;
  take: (files: DroppedFile[]) => Promise<void>;
}

export const drops: { target?: DropTarget; collects?: boolean } = $state({});

/** Takes all drops for as long as the calling component is mounted. */
export function takeDrops(target: DropTarget): void {
  $effect(() => {
    drops.target = target;
    return () => (drops.target = undefined);
  });
}

/** Takes a dropped folder for the contestants' work, for as long as the calling component is mounted. */
export function collectDrops(): void {
  $effect(() => {
    drops.collects = true;
    return () => (drops.collects = false);
  });
}
