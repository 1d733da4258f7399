// Toasts: short notifications that disappear by themselves.

import type { Tone } from '../design/tone';
import { Cancelled } from './confirm.svelte';

interface Toast {
  id: number;
  tone: Tone;
  title: string;
  detail?: string;
  href?: string;
  action?: { label: string; run: () => unknown };
  /** Keeps the toast long enough for someone who was looking away. */
  stays?: boolean;
}

const MAX_SHOWN = 4;
const [SHOWN_MS, ERROR_SHOWN_MS, STAYING_MS] = [5000, 12_000, 45_000];

let nextId = 0;
export const toasts: Toast[] = $state([]);

export function dismiss(id: number): void {
  const index = toasts.findIndex((it) => it.id === id);
  if (index >= 0) toasts.splice(index, 1);
}

export function toast(title: string, more: Partial<Omit<Toast, 'id' | 'title'>> = {}): void {
  const id = nextId++;
  const duplicate = toasts.find((it) => it.title === title && it.detail === more.detail);
  if (duplicate) dismiss(duplicate.id);
  toasts.push({ id, title, tone: 'good', ...more });
  if (toasts.length > MAX_SHOWN) toasts.shift();
  setTimeout(
    () => dismiss(id),
    more.stays ? STAYING_MS : more.tone === 'bad' || more.action ? ERROR_SHOWN_MS : SHOWN_MS,
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toastError(error: unknown): void {
  if (!(error instanceof Cancelled)) toast(messageOf(error), { tone: 'bad' });
}
