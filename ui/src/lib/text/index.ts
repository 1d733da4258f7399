// The text that all apps share, in the current language.

import { en } from './en';
import { es } from './es';
import { localized } from './locale.svelte';

export const strings = localized({ en, es });
