// Who is signed in.

import { serverClock } from '../clock/server.svelte';
import { api, unwrap } from './client';
import type { Api } from './types';

class Session {
  view: Api['SessionView'] | undefined = $state.raw();
  readonly user = $derived(this.view?.user ?? undefined);
  readonly isAdmin = $derived(this.user?.role === 'admin');
  readonly isJudge = $derived(this.isAdmin || this.user?.role === 'judge');

  refresh = async (): Promise<void> => {
    this.view = await unwrap(api.GET('/api/v1/session'));
    serverClock.set(this.view.now);
  };

  signOut = async (): Promise<void> => {
    await unwrap(api.DELETE('/api/v1/session'));
    await this.refresh();
  };
}

export const session = new Session();
