import { en } from './en';
import { es } from './es';
import { localized } from './locale.svelte';

/** The text that all parts share. */
export const words = localized({ en, es });
