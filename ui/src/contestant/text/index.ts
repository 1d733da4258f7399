import { localized } from '$lib/text/locale.svelte';
import { en } from './en';
import { es } from './es';

export const t = localized({ en, es });
