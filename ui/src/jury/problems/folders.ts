// A browser hands over a folder as loose files, and the server takes archives.

import { t } from './text';

const BLOCK = 512;
const MOST_FILES = 50_000;

type Member = [path: string, content: Blob];

function entry(name: string, kind: string, content: Blob): BlobPart[] {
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

/** A GNU tar, in which each file's path, of any length, is an entry before it. Nothing is read yet. */
function tar(folder: string, members: Member[]): File {
  if (members.length > MOST_FILES) throw new Error(t.tooManyFiles(folder, MOST_FILES));
  const parts = members.flatMap(([path, content]) => [
    ...entry('././@LongLink', 'L', new Blob([path, '\0'])),
    ...entry('file', '0', content),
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
  while (members.length <= MOST_FILES) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (batch.length === 0) break;
    for (const inner of batch) await walk(inner, members);
  }
  return members;
}

/** What was dropped, with each folder as an archive. */
export function droppedPackages(items: DataTransferItemList): Promise<File[]> {
  // The list is emptied once the event has been handled, so all of it is taken before any waiting.
  const taken = [...items].map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
  const files = taken.flatMap(([found, file]) => {
    if (found?.isDirectory) return [walk(found, []).then((members) => tar(found.name, members))];
    return file ? [Promise.resolve(file)] : [];
  });
  return Promise.all(files);
}
