// Numbers, sizes and times as text, in the current language.

import { locale } from './text/locale.svelte';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const KIB = 1024;
export const MIB = 1024 * KIB;

const twoDigits = (value: number) => String(value).padStart(2, '0');

// Making a formatter costs far more than using one, and a board has thousands of figures.
const formatters = new Map<string, Intl.NumberFormat>();

export function formatNumber(value: number, decimals = 2): string {
  const key = `${locale.current} ${decimals}`;
  let formatter = formatters.get(key);
  if (!formatter) {
    formatter = new Intl.NumberFormat(locale.current, {
      maximumFractionDigits: decimals,
      useGrouping: false,
    });
    formatters.set(key, formatter);
  }
  return formatter.format(value);
}

export const formatScore = (score: number) => formatNumber(score, 6);

/** A change of score, as +5 or −2.5. */
export const formatSigned = (points: number) =>
  `${points < 0 ? '−' : '+'}${formatScore(Math.abs(points))}`;

/** `H:MM:SS`, with any number of hours. */
export function formatSpan(millis: number): string {
  const seconds = Math.floor(Math.abs(millis) / SECOND);
  const clock = [Math.floor(seconds / 60) % 60, seconds % 60].map(twoDigits).join(':');
  return `${millis <= -SECOND ? '-' : ''}${Math.floor(seconds / 3600)}:${clock}`;
}

/** Reads `H:MM` or `H:MM:SS`. */
export function parseSpan(text: string): number | undefined {
  const found = /^(\d{1,6}):([0-5]\d)(?::([0-5]\d))?$/.exec(text.trim());
  if (!found) return undefined;
  return Number(found[1]) * HOUR + Number(found[2]) * MINUTE + Number(found[3] ?? 0) * SECOND;
}

export function formatMillis(millis: number): string {
  return millis < SECOND ? `${Math.round(millis)} ms` : `${formatNumber(millis / SECOND)} s`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${formatNumber(bytes / KIB ** power, 1)} ${units[power]}`;
}

/** A moment with its date and time zone, so that it cannot be misread. */
export function formatMoment(moment: number): string {
  return new Date(moment).toLocaleString(locale.current, {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
    timeZoneName: 'short',
  });
}

export function formatTimeOfDay(moment: number): string {
  return new Date(moment).toLocaleTimeString(locale.current, { hourCycle: 'h23' });
}

/** Whether `text` contains `search`, ignoring case and accents. */
export function matchesSearch(text: string, search: string): boolean {
  const plain = (it: string) => it.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return plain(text).includes(plain(search.trim()));
}
