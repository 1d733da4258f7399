// Loads the global styles and starts the app.

import { mount } from 'svelte';
import '$lib/design/fonts.css';
import '$lib/design/tokens.css';
import '$lib/design/base.css';
import '$lib/design/controls.css';
import '$lib/design/buttons.css';
import '$lib/design/tables.css';
import '$lib/design/print.css';
import { isDesktop } from '$lib/desktop';
import { arrive } from '$lib/moving/arrive';
import App from './App.svelte';

async function start(): Promise<void> {
  if (isDesktop) await (await import('$lib/desktop/settle')).settle();
  if (await arrive()) mount(App, { target: document.body });
}

void start();
