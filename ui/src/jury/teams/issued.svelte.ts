import { session } from '$lib/api/session.svelte';
import type { Api } from '$lib/api/types';
import { go } from '$lib/router.svelte';
import { juryLink, type Desk } from '../desk.svelte';

type Account = Api['PlannedAccount'];

const keyOf = (desk: Desk) => `${session.view?.event_id} ${session.user?.username} ${desk.id}`;

/** The passwords that were set from this page. The server keeps only their hashes. */
class Issued {
  #byContest: Record<string, Account[]> = $state.raw({});

  of(desk: Desk): Account[] {
    return this.#byContest[keyOf(desk)] ?? [];
  }

  /** Leads to the slips if Podium made a password, since nobody else knows that one. */
  note(desk: Desk, plan: Api['RosterPlan']): void {
    const fresh = plan.accounts.filter((it) => it.password);
    const others = this.of(desk).filter((old) => fresh.every((it) => it.username !== old.username));
    this.#byContest = { ...this.#byContest, [keyOf(desk)]: [...fresh, ...others] };
    const only = fresh.length === 1 ? fresh[0]?.username : undefined;
    if (fresh.some((it) => it.is_password_made)) go(juryLink('teams', only ?? 'slips'));
  }
}

export const issued = new Issued();
