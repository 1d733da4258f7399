// The slides of the ceremony, and the board on each, for steps that the server computes.

import { describe, expect, test } from 'vitest';
import { boardAt, resumeAt, slidesOf } from '../src/hall/resolver/slides';
import resolverCases from '../../tests/cases/resolver.json';

/** Every slide of a case, with its step and its board. */
function play({ frozen, steps }: (typeof resolverCases)[number]) {
  return slidesOf(steps).map((slide) => ({
    kind: slide.kind,
    step: steps[slide.applied],
    ...boardAt({ board: { rows: frozen }, steps }, slide),
  }));
}

describe.for(resolverCases)('as on the server, $name', (ceremony) => {
  test('the slides lead from the frozen board to the true board', () => {
    const slides = play(ceremony);
    expect(slides[0].rows).toEqual(ceremony.frozen);
    expect(slides.at(-1).rows).toEqual(ceremony.revealed);
  });

  test('each row moves and settles where its step says', () => {
    const slides = play(ceremony).filter(({ kind }) => !['revealed', 'award'].includes(kind));
    for (const [index, step] of ceremony.steps.entries()) {
      const [before, after] = [slides[index + 1].rows, slides[index + 2].rows];
      const { team } = step;
      if (step.kind === 'settle') {
        expect(before[step.position].team).toBe(team);
        // Until the end, the board shows the ranks that follow from the cells revealed so far.
        expect(slides.at(-1).rows[step.position]).toMatchObject({ team, rank: step.rank });
      } else {
        expect([before[step.from].team, after[step.to].team]).toEqual([team, team]);
        expect(before[step.from].cells[step.problem].pending).toBeGreaterThan(0);
      }
    }
  });

  test('a result is shown before its row moves', () => {
    const revealed = play(ceremony).filter(({ kind }) => kind === 'revealed');
    expect(revealed).not.toEqual([]);
    for (const { step, rows } of revealed) {
      expect(rows[step.from]).toMatchObject({ team: step.team, score: step.score });
      expect(rows[step.from].cells[step.problem]).toEqual(step.cell);
    }
  });
});

test('a row that stays needs no slide for its result, and a medal appears with its award', () => {
  const slides = play(resolverCases[0]).map(({ kind, step, medals }) =>
    [kind, step?.team, ...medals.values()].filter(Boolean).join(' '),
  );
  expect(slides.slice(1)).toEqual([
    'placed U',
    'pending W',
    'revealed W',
    'placed Z',
    'pending W',
    'revealed W',
    'pending Y',
    'placed Y',
    'placed X',
    'award X silver',
    'placed W silver',
    'award W silver gold',
    'closing silver gold',
  ]);
});

test('with new results, the ceremony goes back to the first slide that differs, and never ahead', () => {
  const { steps } = resolverCases[0];
  const changed = steps.with(2, { ...steps[2], rank: 9 });
  const placedZ = 4;
  expect(resumeAt(10, steps, changed)).toBe(placedZ);
  expect(resumeAt(2, steps, changed)).toBe(2);
  expect(resumeAt(10, steps, steps)).toBe(10);
});
