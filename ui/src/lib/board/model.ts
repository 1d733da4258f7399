import type { Api } from '../api/types';

export type Row = Api['Row'];
export type Medal = Api['Medal'];

function compareKeys(one: Row, other: Row): number {
  const differs = one.key.findIndex((part, index) => part !== other.key[index]);
  return differs < 0 ? 0 : (one.key[differs] ?? 0) - (other.key[differs] ?? 0);
}

/** The board with some rows replaced. Updates leave out the ranks of the rest, which follow from the keys. */
export function withRows(rows: Row[], changed: Row[]): Row[] {
  const byTeam = new Map([...rows, ...changed].map((row) => [row.team, row]));
  const sorted = [...byTeam.values()].sort(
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
