// What every page does in the desktop window before it is shown.

import { toast } from '../components/toasts.svelte';
import { noteWritten } from '../save';
import { restoreTheme } from '../theme.svelte';
import { listen, showInFolder } from '.';
import './desktop.css';
import { t } from './text';

function announce([path, url]: [string, string | null]): void {
  if (url) noteWritten(url);
  toast(t.saved, {
    detail: path,
    action: { label: t.showInFolder, run: () => showInFolder(path) },
  });
}

export async function settle(): Promise<void> {
  await Promise.allSettled([restoreTheme(), listen('saved', announce)]);
}
