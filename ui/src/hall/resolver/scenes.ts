import type { Api } from '$lib/api/types';
import { ranked, type Medal, type Row } from '$lib/board/model';

/** What the hall sees between two presses of a key. */
export interface Scene {
  /** How many of the server's steps have been applied. */
  applied: number;
  /**
   * `pending` points at the cell that is revealed next, and `revealed` shows it before its row
   * moves. `placed` points at a row that is final, and `award` shows its prizes.
   */
  kind: 'opening' | 'pending' | 'revealed' | 'placed' | 'award' | 'closing';
}

export function scenesOf(steps: Api['ResolverStep'][]): Scene[] {
  const middle = steps.flatMap((step, applied): Scene[] => {
    const next = steps[applied + 1];
    if (step.kind === 'settle') {
      return [
        { applied, kind: 'placed' },
        ...(step.prizes.length > 0 ? [{ applied, kind: 'award' } as const] : []),
      ];
    }
    // If the row stays and is still the subject, the next scene shows the result by itself.
    const isShownNext = step.from === step.to && next?.team === step.team;
    return [
      { applied, kind: 'pending' },
      ...(isShownNext ? [] : [{ applied, kind: 'revealed' } as const]),
    ];
  });
  return [{ applied: 0, kind: 'opening' }, ...middle, { applied: steps.length, kind: 'closing' }];
}

export function boardAt(
  { board, steps }: Api['Resolution'],
  scene: Scene,
): { rows: Row[]; medals: Map<string, Medal> } {
  const rows = new Map(board.rows.map((row) => [row.team, row]));
  const medals = new Map<string, Medal>();
  const shown = scene.applied + Number(scene.kind === 'revealed' || scene.kind === 'award');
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
        key: index < scene.applied ? step.key : row.key,
      });
    }
  }
  return { rows: ranked([...rows.values()]), medals };
}
