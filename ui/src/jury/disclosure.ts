// Warns before a change that would reveal hidden verdicts.
import { api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { confirmOrCancel } from '$lib/components';
import type { JuryContest } from './jury-contest.svelte';
import { common } from './text';

const t = common.disclosure;

/** Sentences that say what would be revealed, or an empty text if nothing would. */
export const describe = ({ revealed_on_board, revealed_to_teams }: Api['Disclosure']): string =>
  [
    revealed_on_board > 0 && t.onBoard(revealed_on_board),
    revealed_to_teams > 0 && t.toTeams(revealed_to_teams),
  ]
    .filter(Boolean)
    .join(' ');

export const revealedBy = async (contest: JuryContest, body: Api['Proposal']): Promise<string> =>
  describe(
    await unwrap(
      api.POST('/api/v1/contests/{contest}/preview', { ...contest.requestOptions, body }),
    ),
  );

/** Saves a change. If it would reveal verdicts, asks for confirmation first. */
export async function saveOrAsk(
  contest: JuryContest,
  proposal: Api['Proposal'],
  save: () => Promise<unknown>,
): Promise<void> {
  const body = await revealedBy(contest, proposal);
  if (body) await confirmOrCancel({ title: t.title, body, action: t.save, danger: true });
  await save();
}
