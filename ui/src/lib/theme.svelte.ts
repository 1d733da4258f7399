import { recall, remember } from './storage';

type Theme = 'light' | 'dark';

const system = matchMedia('(prefers-color-scheme: dark)');
const ofSystem = (): Theme => (system.matches ? 'dark' : 'light');
const chosen = () => recall<Theme>('theme') ?? ofSystem();

export const theme = $state({ current: chosen() });

function show(next: Theme): void {
  theme.current = document.documentElement.dataset.theme = next;
}

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const next = theme.current === 'dark' ? 'light' : 'dark';
  remember('theme', next === ofSystem() ? undefined : next);
  show(next);
}

show(theme.current);
system.addEventListener('change', () => show(chosen()));
