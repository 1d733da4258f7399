// The contestant site's text in the current language.

import { localized } from '$lib/text/locale.svelte';
import { en } from './en';
import { es } from './es';

export const t = localized({ en, es });
