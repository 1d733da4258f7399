// Turns dropped or chosen files into the sources of rosters.

import type { Api } from '$lib/api/types';
import { encoded } from '$lib/api/upload';

const isIcpcList = (path: string) =>
  /(^|\/)(teams2?|groups|organizations|accounts)\.(json|ya?ml|tsv)$/i.test(path);

/** The ICPC's lists refer to each other, and so are one roster. Any other file is one of its own. */
function together<Item>(items: Item[], nameOf: (item: Item) => string): Item[][] {
  const lists = items.filter((it) => isIcpcList(nameOf(it)));
  const others = items.filter((it) => !lists.includes(it)).map((it) => [it]);
  return lists.length > 0 ? [lists, ...others] : others;
}

export const encodeAll = (files: File[]) => Promise.all(files.map((it) => encoded(it.name, it)));

export const rostersAt = (paths: string[]): Api['RosterSource'][] =>
  together(paths, (it) => it).map((paths) => ({ kind: 'paths', paths }));

export const rostersIn = async (files: File[]): Promise<Api['RosterSource'][]> =>
  together(await encodeAll(files), (it) => it.name).map((files) => ({ kind: 'files', files }));
