// The light or dark theme: the user's choice, or else the system's.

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
  writeStored('theme', next === ofSystem() ? undefined : next);
  show(next);
}

show(theme.current);
system.addEventListener('change', () => show(chosen()));
