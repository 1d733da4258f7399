// Short access to the generated API types.

import type { components } from './schema';

/** The server's types, by their names in its OpenAPI document. */
export type Api = components['schemas'];
