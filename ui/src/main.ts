// Loads the global styles and starts the app.

import { mount } from 'svelte';
import '$lib/design/fonts.css';
import '$lib/design/tokens.css';
import '$lib/design/base.css';
import '$lib/design/controls.css';
import '$lib/design/buttons.css';
import '$lib/design/tables.css';
import App from './App.svelte';

mount(App, { target: document.body });
