// Turns the server's resolver steps into slides, and computes the board on each slide.

import type { Api } from '$lib/api/types';
import { ranked, type Medal, type Row } from '$lib/board/ranking';
import { isSame } from '$lib/merge';

/** One still picture of the ceremony. */
export interface Slide {
  /** How many of the server's steps have been applied. */
  applied: number;
  /**
   * `pending` points at the cell that is revealed next, and `revealed` shows it before its row
   * moves. `placed` points at a row that is final, and `award` shows its prizes.
   */
  kind: 'opening' | 'pending' | 'revealed' | 'placed' | 'award' | 'closing';
}

export function slidesOf(steps: Api['ResolverStep'][]): Slide[] {
  const middle = steps.flatMap((step, applied): Slide[] => {
    const next = steps[applied + 1];
    if (step.kind === 'settle') {
      return [
        { applied, kind: 'placed' },
        ...(step.prizes.length > 0 ? [{ applied, kind: 'award' } as const] : []),
      ];
    }
    // If the row does not move and the next step is about the same team, that step's slide already
    // shows the result.
    const isShownNext = step.from === step.to && next?.team === step.team;
    return [
      { applied, kind: 'pending' },
      ...(isShownNext ? [] : [{ applied, kind: 'revealed' } as const]),
    ];
  });
  return [{ applied: 0, kind: 'opening' }, ...middle, { applied: steps.length, kind: 'closing' }];
}

/** Where to go on with new steps: at `position`, or at the first slide before it that differs. */
export function resumeAt(
  position: number,
  old: Api['ResolverStep'][],
  steps: Api['ResolverStep'][],
): number {
  const differing = steps.findIndex((step, index) => !isSame(step, old[index]));
  const same = differing < 0 ? steps.length : differing;
  return Math.min(
    position,
    slidesOf(steps).findIndex((slide) => slide.applied >= same),
  );
}

/** The rows on a slide, and the medals that have been awarded by then. */
export function boardAt(
  { board, steps }: Api['Resolution'],
  slide: Slide,
): { rows: Row[]; medals: Map<string, Medal> } {
  const rows = new Map(board.rows.map((row) => [row.team, row]));
  const medals = new Map<string, Medal>();
  const shown = slide.applied + Number(slide.kind === 'revealed' || slide.kind === 'award');
  for (const [index, step] of steps.slice(0, shown).entries()) {
    const row = rows.get(step.team);
    if (step.kind === 'settle') {
      for (const prize of step.prizes)
        if (prize.kind === 'medal') medals.set(step.team, prize.medal);
    } else if (row) {
      const { solved, score, penalty } = step;
      const cells = row.cells.map((cell, column) => (column === step.problem ? step.cell : cell));
      rows.set(step.team, {
        ...row,
        cells,
        solved,
        score,
        penalty,
        key: index < slide.applied ? step.key : row.key,
      });
    }
  }
  return { rows: ranked([...rows.values()]), medals };
}
