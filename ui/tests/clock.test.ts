// The contest clock, the countdown, and this browser's estimate of the server's time.

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import Countdown from '$lib/clock/Countdown.svelte';
import { contestTime, phaseOf } from '$lib/clock/schedule';
import { serverClock } from '$lib/clock/server.svelte';
import { formatSpan, HOUR, MINUTE, parseSpan, SECOND } from '$lib/format';
import clockCases from '../../tests/cases/clock.json';
import spanCases from '../../tests/cases/spans.json';
import { advance, render } from './support.svelte';

const START = 1_800_000_000_000;
const SCHEDULE = { start: START, duration: HOUR, freeze: 0, breaks: [] };

function showCountdown(now: number, changes = {}, extra = 0): () => string {
  serverClock.set(now);
  const element = render(Countdown, { schedule: { ...SCHEDULE, ...changes }, extra });
  return () => element.textContent.trim();
}

describe('as on the server', () => {
  test.for(clockCases)('$name', ({ schedule, readings }) => {
    const found = readings.map(({ now, extra }) => ({
      now,
      extra,
      contest_time: contestTime(schedule, now),
      phase: phaseOf(schedule, now, extra),
    }));
    expect(found).toEqual(readings);
  });

  test.for(spanCases.shown)('$millis ms is shown as $text', ({ millis, text }) => {
    expect(formatSpan(millis)).toBe(text);
  });

  test.for(spanCases.read)('$text is read as $millis', ({ text, millis }) => {
    expect(parseSpan(text) ?? null).toBe(millis);
  });
});

test('a form also accepts a length of time without seconds', () => {
  expect(parseSpan('2:30')).toBe(2 * HOUR + 30 * MINUTE);
});

describe('the countdown', () => {
  test('runs to the start and then to the end, with no message from the server', async () => {
    const shown = showCountdown(START - 2 * SECOND, { duration: 10 * SECOND });
    expect(shown()).toBe('Starts in 0:00:02');
    await advance(2 * SECOND);
    expect(shown()).toBe('Time left 0:00:10');
    await advance(9750);
    expect(shown()).toBe('Time left 0:00:01');
    await advance(250);
    expect(shown()).toBe('Ended');
  });

  test('stands still during a pause', async () => {
    const shown = showCountdown(START + 20 * MINUTE, { breaks: [{ from: START + 10 * MINUTE }] });
    await advance(5 * SECOND);
    expect(shown()).toBe('Paused 0:50:00');
  });

  test('includes the extra time of a team', () => {
    expect(showCountdown(START + HOUR, {}, 15 * MINUTE)()).toBe('Time left 0:15:00');
  });

  test('shows no time while there is no start', () => {
    expect(showCountdown(START, { start: null })()).toBe('Not started');
  });
});

test('setting the time of this computer moves no clock, and is reported once', async () => {
  showCountdown(START);
  await advance(SECOND);
  const onjump = (serverClock.onjump = vi.fn());
  onTestFinished(() => void (serverClock.onjump = undefined));
  await advance(SECOND);
  expect(onjump).not.toHaveBeenCalled();

  vi.setSystemTime(Date.now() - 3 * HOUR);
  await advance(SECOND);
  expect(serverClock.now).toBe(START + 3 * SECOND);
  expect(onjump).toHaveBeenCalledOnce();
});
