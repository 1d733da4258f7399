// The light or dark theme: the user's choice, or else the system's.

import { isDesktop, remember, remembered } from './desktop';
import { readStored, writeStored } from './storage';

type Theme = 'light' | 'dark';

const system = matchMedia('(prefers-color-scheme: dark)');
const ofSystem = (): Theme => (system.matches ? 'dark' : 'light');
const chosen = () => readStored<Theme>('theme') ?? ofSystem();

export const theme = $state({ current: chosen() });

function show(next: Theme): void {
  theme.current = document.documentElement.dataset.theme = next;
}

/** Switches the theme. If the new theme is the system's, the page follows the system again. */
export function switchTheme(): void {
  const next = theme.current === 'dark' ? 'light' : 'dark';
  const choice = next === ofSystem() ? undefined : next;
  writeStored('theme', choice);
  show(next);
  if (isDesktop) void remember('theme', choice);
}

/** Takes up the choice that was last made in any of the desktop app's pages. */
export async function restoreTheme(): Promise<void> {
  const choice = await remembered('theme');
  writeStored('theme', choice === 'dark' || choice === 'light' ? choice : undefined);
  show(chosen());
}

show(theme.current);
system.addEventListener('change', () => show(chosen()));
