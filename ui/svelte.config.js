// The default settings. Svelte's tools expect this file to exist.

export default {};
