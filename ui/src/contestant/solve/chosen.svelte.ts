// The files that a team has chosen from its disk. They are read only when they are sent.

import { SvelteMap } from 'svelte/reactivity';
import { randomKey } from '$lib/random';

/** What the browser's storage keeps of a chosen file. */
export interface ChosenFile {
  id: string;
  name: string;
}

/** Access to a file ends with the page, and in most browsers as soon as the file changes. */
const readable = new SvelteMap<string, { file: File; bytes: number }>();

export function choose(file: File): ChosenFile {
  const id = randomKey();
  readable.set(id, { file, bytes: file.size });
  return { id, name: file.name };
}

/** The size at the last reading. Undefined if the file has to be chosen again. */
export const sizeOf = ({ id }: ChosenFile): number | undefined => readable.get(id)?.bytes;

/** The file as it is on the disk now. Undefined if it has to be chosen again. */
export async function read({ id }: ChosenFile): Promise<Blob | undefined> {
  const file = readable.get(id)?.file;
  if (!file) return undefined;
  try {
    // Firefox gives a changed file's new content here, whereas its `FileReader` fails on a new size.
    const content = new Blob([await file.arrayBuffer()]);
    readable.set(id, { file, bytes: content.size });
    return content;
  } catch {
    readable.delete(id);
    return undefined;
  }
}
