// Remembers new passwords until the page is closed, for the login slips.

import { session } from '$lib/api/session.svelte';
import type { Api } from '$lib/api/types';
import { go } from '$lib/router.svelte';
import { juryLink, type JuryContest } from '../jury-contest.svelte';

type Account = Api['PlannedAccount'];

const keyOf = (contest: JuryContest) =>
  `${session.view?.event_id} ${session.user?.username} ${contest.id}`;

/** The passwords that were set from this page. The server keeps only their hashes. */
class IssuedPasswords {
  #byContest: Record<string, Account[]> = $state.raw({});

  of(contest: JuryContest): Account[] {
    return this.#byContest[keyOf(contest)] ?? [];
  }

  /**
   * Records a roster's passwords. If Podium generated any, opens the slips, because nobody knows
   * those passwords yet.
   */
  add(contest: JuryContest, plan: Api['RosterPlan']): void {
    const fresh = plan.accounts.filter((it) => it.password);
    const others = this.of(contest).filter((old) =>
      fresh.every((it) => it.username !== old.username),
    );
    this.#byContest = { ...this.#byContest, [keyOf(contest)]: [...fresh, ...others] };
    const only = fresh.length === 1 ? fresh[0]?.username : undefined;
    if (fresh.some((it) => it.is_password_made)) go(juryLink('teams', only ?? 'slips'));
  }
}

export const issued = new IssuedPasswords();
