// Packs a folder into a tar archive, because a browser supplies separate files and the server
// accepts only archives.

import { t } from './text';

const BLOCK = 512;
const MAX_FILES = 50_000;

type Member = [path: string, content: Blob];

function tarRecord(name: string, kind: string, content: Blob): BlobPart[] {
  const header = new Uint8Array(BLOCK);
  const write = (at: number, text: string) => header.set(new TextEncoder().encode(text), at);
  const octal = (value: number, digits: number) => value.toString(8).padStart(digits, '0');
  write(0, name);
  write(100, '0000644');
  write(124, octal(content.size, 11));
  write(148, `${' '.repeat(8)}${kind}`);
  write(257, 'ustar  ');
  write(
    148,
    `${octal(
      header.reduce((sum, byte) => sum + byte),
      6,
    )}\0`,
  );
  return [header, content, new Uint8Array((BLOCK - (content.size % BLOCK)) % BLOCK)];
}

/**
 * Builds a GNU tar without reading the files. Each file follows a long-name record, so its path can
 * have any length.
 */
function tar(folder: string, members: Member[]): File {
  if (members.length > MAX_FILES) throw new Error(t.tooManyFiles(folder, MAX_FILES));
  const parts = members.flatMap(([path, content]) => [
    ...tarRecord('././@LongLink', 'L', new Blob([path, '\0'])),
    ...tarRecord('file', '0', content),
  ]);
  return new File([...parts, new Uint8Array(2 * BLOCK)], `${folder}.tar`);
}

/** The files of a folder input, as one archive. */
export function packFolder(files: File[]): File {
  const [folder = ''] = files[0]?.webkitRelativePath.split('/') ?? [];
  return tar(
    folder,
    files.map((file) => [file.webkitRelativePath, file]),
  );
}

async function walk(found: FileSystemEntry, members: Member[]): Promise<Member[]> {
  if (found.isFile) {
    members.push([
      found.fullPath.slice(1),
      await new Promise<File>((...settle) => (found as FileSystemFileEntry).file(...settle)),
    ]);
    return members;
  }
  const reader = (found as FileSystemDirectoryEntry).createReader();
  while (members.length <= MAX_FILES) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (batch.length === 0) break;
    for (const inner of batch) await walk(inner, members);
  }
  return members;
}

/** The dropped files as they are, and each dropped folder's name and members. */
function dropped(items: DataTransferItemList): Promise<(File | [string, Member[]])[]> {
  // The browser empties the list after the drop event, so read all of it before the first await.
  const taken = [...items].map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
  const reading = taken.map(async ([found, file]) =>
    found?.isDirectory ? ([found.name, await walk(found, [])] as [string, Member[]]) : file,
  );
  return Promise.all(reading).then((all) => all.filter((it) => it !== null));
}

/** The dropped files, with each folder packed as an archive. */
export async function droppedPackages(items: DataTransferItemList): Promise<File[]> {
  return (await dropped(items)).map((it) => (it instanceof File ? it : tar(...it)));
}

/**
 * The dropped files, and those in the dropped folders that are not hidden. Their paths include the
 * folder's name only if several things were dropped.
 */
export async function droppedFiles(items: DataTransferItemList): Promise<Member[]> {
  const all = await dropped(items);
  return all.flatMap((it): Member[] => {
    if (it instanceof File) return [[it.name, it]];
    const [folder, members] = it;
    if (members.length > MAX_FILES) throw new Error(t.tooManyFiles(folder, MAX_FILES));
    const visible = members.filter(([path]) => !path.includes('/.'));
    const start = all.length > 1 ? 0 : folder.length + 1;
    return visible.map(([path, content]) => [path.slice(start), content]);
  });
}
