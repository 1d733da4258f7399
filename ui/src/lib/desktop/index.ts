// Calls to the desktop shell. Tauri's code is loaded only inside the desktop window.

export const isDesktop = '__TAURI_INTERNALS__' in window;

export interface RecentEvent {
  name: string;
  folder: string;
  opened: number;
}

/** An earlier event that a new one is set up like. */
export interface EventTemplate {
  folder: string;
  keepsTeams: boolean;
  keepsProblems: boolean;
}

/** Why an event did not open, and the ways to go on. */
export interface Damage {
  message: string;
  /** The newest sound backup. */
  backup: string | null;
  /** It can be opened without what it has lost. */
  is_acceptable: boolean;
}

export type StandbyReport = { copy: string | null } & (
  | { phase: 'starting' | 'copying' | 'in_step' | 'lagging' }
  | { phase: 'unapproved'; check: string }
  | { phase: 'waiting'; cause: string }
  | { phase: 'stopped'; fault: string | null }
);

async function call<Result = undefined>(
  command: string,
  args?: Record<string, unknown>,
): Promise<Result> {
  const { invoke } = await import('@tauri-apps/api/core');
  return invoke<Result>(command, args);
}

export const recentEvents = () => call<RecentEvent[]>('recent_events');
export const createEvent = (name: string, template?: EventTemplate) =>
  call('create_event', { name, template });
export const openEvent = (folder: string, acceptsLoss = false) =>
  call<Damage | null>('open_event', { folder, acceptsLoss });
export const openDemo = (simulate: boolean) => call('open_demo', { simulate });
export const closeEvent = () => call('close_event');
export const standbyReport = () => call<StandbyReport>('standby_report');
export const startStandby = (code: string) => call('start_standby', { code });
export const stopStandby = () => call('stop_standby');
export const takeOver = () => call('take_over');
export const openProjector = (route: string) => call('open_projector', { route });
export const printPage = () => call<boolean>('print_page');
/** Returns the file's path, or `null` if the user cancels. */
export const savePageAsPdf = () => call<string | null>('save_page_as_pdf');

/** Asks for paths in the system's dialog. The list is empty if the user cancels. */
export async function pickPaths(options: {
  title: string;
  directory: boolean;
  multiple: boolean;
}): Promise<string[]> {
  const { open } = await import('@tauri-apps/plugin-dialog');
  return [(await open(options)) ?? []].flat();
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
