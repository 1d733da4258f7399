import type { Component } from 'svelte';

/** Each is a class in tokens.css, with `tone-` before it. */
export type Tone = 'neutral' | 'accent' | 'good' | 'bad' | 'warn' | 'info';

export type Icon = Component<{ size?: number | string; class?: string; strokeWidth?: number }>;
