// Calls to the desktop shell. Tauri's code is loaded only inside the desktop window.

import type { DocumentAction, EventToOpen, JoinReport, Library, Obstacle } from './types';

export type * from './types';

export const isDesktop = '__TAURI_INTERNALS__' in window;

async function call<Result = undefined>(
  command: string,
  args?: Record<string, unknown>,
): Promise<Result> {
  const { invoke } = await import('@tauri-apps/api/core');
  return invoke<Result>(command, args);
}

export const readLibrary = () => call<Library>('library');
/** `listen` replaces an address that has failed. */
export const openEvent = (event: EventToOpen, listen?: string) =>
  call<Obstacle | null>('open_event', { event, listen });
/** Resolves to false if the path is no event and no backup. */
export const openIfEvent = (path: string) => call<boolean>('open_if_event', { path });
/** What stood in the way of an event that was named outside the start page. */
export const takeObstacle = () => call<Obstacle | null>('take_obstacle');
/** The shell asks first if something would be lost. */
export const closeEvent = () => call<boolean>('close_event');
export const actOnEvent = (folder: string, action: DocumentAction) =>
  call('act_on_event', { folder, action });
export const noteUnsavedPasswords = (hasAny: boolean) => call('note_unsaved_passwords', { hasAny });
export const joinReport = () => call<JoinReport>('join_report');
export const join = (code: string, standsBy: boolean) => call('join', { code, standsBy });
export const leave = () => call('leave');
export const readJoinCode = (file: string) => call<string>('read_join_code', { file });
export const openProjector = (route: string) => call('open_projector', { route });
export const printPage = () => call<boolean>('print_page');
/** Returns the file's path, or `null` if the user cancels. */
export const savePageAsPdf = () => call<string | null>('save_page_as_pdf');
export const toggleFullScreen = () => call('toggle_full_screen');
export const showInFolder = (path: string) => call('show_in_folder', { path });

/** A value that outlives the open event, unlike those in the window's browser storage. */
export const remembered = async (key: string) =>
  (await call<Record<string, string | undefined>>('remembered'))[key];
export const remember = (key: string, value: string | undefined) =>
  call('remember', { key, value });

/**
 * Asks for paths in the system's dialog, which opens where the last one of this title was left. The
 * list is empty if the user cancels.
 */
export async function pickPaths(options: {
  title: string;
  directory: boolean;
  multiple: boolean;
}): Promise<string[]> {
  const { open } = await import('@tauri-apps/plugin-dialog');
  const key = `folder: ${options.title}`;
  // GTK would otherwise open on recent files, where it accepts no typed folder.
  const { homeDir } = await import('@tauri-apps/api/path');
  const defaultPath = (await remembered(key)) ?? (await homeDir());
  const paths = [(await open({ ...options, defaultPath })) ?? []].flat();
  if (paths[0]) await remember(key, paths[0].replace(/[^/]*$/, ''));
  return paths;
}

interface News {
  /** A file that the user has saved, and the address that it came from. */
  saved: [path: string, url: string | null];
  obstacle: null;
}

/** Resolves, once the shell's news are heard, to a function that stops that. */
export async function listen<Name extends keyof News>(
  name: Name,
  hear: (news: News[Name]) => void,
): Promise<() => void> {
  const own = (await import('@tauri-apps/api/window')).getCurrentWindow();
  return own.listen<News[Name]>(name, ({ payload }) => hear(payload));
}

/**
 * Reports files that are dragged over the window or dropped on it. Returns a function that stops
 * the reports.
 */
export function watchDrops(
  onhover: (isOver: boolean) => void,
  ondrop: (paths: string[]) => void,
): () => void {
  const listening = import('@tauri-apps/api/webview').then(({ getCurrentWebview }) =>
    getCurrentWebview().onDragDropEvent(({ payload }) => {
      onhover(payload.type === 'enter' || payload.type === 'over');
      if (payload.type === 'drop') ondrop(payload.paths);
    }),
  );
  return () => void listening.then((stop) => stop());
}
