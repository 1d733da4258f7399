// Remembers new passwords until the tab closes or its user signs out, for the login slips.

import type { Api } from '$lib/api/types';
import { isDesktop } from '$lib/desktop';
import { go } from '$lib/router.svelte';
import { readStored, writeStored } from '$lib/storage';
import { juryLink } from '../jury-contest.svelte';

interface Issued {
  username: string;
  password: string;
  /** Podium made it up, and it has not been printed or saved, so nobody has it yet. */
  isUnsaved: boolean;
}

export type Slip = Api['Login'] & Issued;

const KEY = 'passwords';
/** The key of roster rows that were pasted and not imported. They can hold passwords too. */
export const PASTED_ROWS = 'pasted rows';

/**
 * The passwords that were set from this tab. The server keeps only their hashes. They are kept by
 * their marks, so a password that has been replaced, by anyone, matches no login.
 */
class IssuedPasswords {
  #byMark: Record<string, Issued> = $state.raw(readStored(KEY, 'tab') ?? {});

  readonly hasUnsaved = $derived(Object.values(this.#byMark).some((it) => it.isUnsaved));

  /** The logins whose current passwords are known here. */
  slips(logins: Api['Login'][]): Slip[] {
    return logins.flatMap((login) => {
      const issued = this.#byMark[login.password_mark];
      return issued ? [{ ...login, ...issued }] : [];
    });
  }

  /**
   * Records a roster's passwords. If Podium generated any, opens the slips, because nobody knows
   * those passwords yet.
   */
  add({ accounts }: Api['RosterPlan']): void {
    const fresh = accounts.flatMap(
      ({ username, password_mark, password, is_password_made }): [string, Issued][] =>
        password_mark && password
          ? [[password_mark, { username, password, isUnsaved: is_password_made }]]
          : [],
    );
    // The list of logins is reloaded a moment later. Until then it would match the old passwords.
    const replaced = fresh.map(([, it]) => it.username);
    const kept = Object.entries(this.#byMark).filter(([, it]) => !replaced.includes(it.username));
    this.#set(Object.fromEntries([...kept, ...fresh]));
    const only = fresh.length === 1 ? accounts.find((it) => it.password)?.username : undefined;
    if (accounts.some((it) => it.is_password_made)) go(juryLink('teams', only ?? 'slips'));
  }

  /** Notes that `slips` were printed or saved. Passwords that no longer work need no saving. */
  noteSaved(slips: Slip[], logins: Api['Login'][]): void {
    const kept = this.slips(logins).map(({ password_mark, username, password, isUnsaved }) => [
      password_mark,
      {
        username,
        password,
        isUnsaved: isUnsaved && slips.every((it) => it.password_mark !== password_mark),
      },
    ]);
    this.#set(Object.fromEntries(kept));
  }

  forget(): void {
    this.#set({});
    writeStored(PASTED_ROWS, undefined, 'tab');
  }

  #set(byMark: Record<string, Issued>): void {
    this.#byMark = byMark;
    writeStored(KEY, byMark, 'tab');
  }
}

export const issued = new IssuedPasswords();

addEventListener('beforeunload', (event) => {
  if (issued.hasUnsaved && !isDesktop) event.preventDefault();
});
