// A change that would reveal a verdict says so first.
import { api, take } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { confirmThen } from '$lib/components';
import type { Desk } from '../desk.svelte';
import { common } from '../text';

const t = common.disclosure;

/** What would be revealed, in sentences. It is empty if nothing would. */
export const describe = ({ revealed_on_board, revealed_to_teams }: Api['Disclosure']): string =>
  [
    revealed_on_board > 0 && t.onBoard(revealed_on_board),
    revealed_to_teams > 0 && t.toTeams(revealed_to_teams),
  ]
    .filter(Boolean)
    .join(' ');

export const revealedBy = async (desk: Desk, body: Api['Proposal']): Promise<string> =>
  describe(await take(api.POST('/api/v1/contests/{contest}/preview', { ...desk.only, body })));

/** Saves at once, unless that would reveal something: then it asks first. */
export async function saveOrAsk(
  desk: Desk,
  proposal: Api['Proposal'],
  save: () => Promise<unknown>,
): Promise<void> {
  const body = await revealedBy(desk, proposal);
  if (body) confirmThen({ title: t.title, body, action: t.save, danger: true }, save);
  else await save();
}
