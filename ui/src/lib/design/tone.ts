// The types of a component's colour and icon.

import type { Component } from 'svelte';

/** A colour scheme. tokens.css has a class `tone-NAME` for each. */
export type Tone = 'neutral' | 'accent' | 'good' | 'bad' | 'warn' | 'info';

export type Icon = Component<{ size?: number | string; class?: string; strokeWidth?: number }>;
