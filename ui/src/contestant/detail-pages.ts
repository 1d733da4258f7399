// The pages of one problem and of one submission. They are loaded apart from the first page.

export { default as Problem } from './Problem.svelte';
export { default as Submission } from './submissions/Submission.svelte';
