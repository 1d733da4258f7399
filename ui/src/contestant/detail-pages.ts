// The pages that no team needs at once. They are loaded apart from the first page, to keep it small.

export { default as Boards } from '$lib/ranking/Boards.svelte';
export { default as Help } from './Help.svelte';
export { default as Printing } from './Printing.svelte';
export { default as Problem } from './Problem.svelte';
export { default as Submission } from './submissions/Submission.svelte';
