// Orders and ranks a board's rows, as `podium_rules::board` does on the server.

import type { Api } from '../api/types';

export type Row = Api['Row'];
export type Medal = Api['Medal'];

function compareKeys(one: Row, other: Row): number {
  const differs = one.key.findIndex((part, index) => part !== other.key[index]);
  return differs < 0 ? 0 : (one.key[differs] ?? 0) - (other.key[differs] ?? 0);
}

/** The rows sorted by key and ranked 1, 2, 2, 4. An unranked row stays unranked. */
export function ranked(rows: Row[]): Row[] {
  const sorted = [...rows].sort(
    (one, other) => compareKeys(one, other) || one.ordinal - other.ordinal,
  );
  let ahead = 0;
  let place = 1;
  return sorted.map((row, index) => {
    const above = sorted[index - 1];
    if (above && compareKeys(above, row) !== 0) place = ahead + 1;
    if (row.rank == null) return row;
    ahead += 1;
    return row.rank === place ? row : { ...row, rank: place };
  });
}

/** The board after the server's changes to some of its rows. */
export function withChanges(rows: Row[], changes: Api['RowChange'][]): Row[] {
  const byTeam = new Map(changes.map((change) => [change.team, change]));
  const changed = rows.map((row) => {
    const change = byTeam.get(row.team);
    if (!change) return row;
    return { ...row, ...change, cells: row.cells.map((cell, at) => change.cells[at] ?? cell) };
  });
  return ranked(changed);
}

/** Which totals a board shows beside each team. */
export function totalsOf(rules: Api['Rules'], rows: Row[]) {
  const isScored = rules.kind === 'ioi';
  return {
    isScored,
    isTimed:
      rules.kind === 'icpc' && (rules.time_from !== 'not_counted' || rules.penalty_minutes > 0),
    countsSolves: !isScored && rows.every((row) => row.score === row.solved),
  };
}
