// Keeps a scoreboard up to date from the WebSocket.

import { untrack } from 'svelte';
import { api, unwrap } from '../api/client';
import { live } from '../api/live.svelte';
import { Resource } from '../api/resource.svelte';
import type { Api } from '../api/types';
import { withChanges } from './ranking';

/** A board that applies the server's row changes, and is fetched again if a change was missed. */
export function followBoard(which: () => Api['WatchedBoard']): Resource<Api['BoardView']> {
  const contest = $derived(which().contest);
  const kind = $derived(which().kind);
  const isOwn = (message: Api['WatchedBoard']) =>
    message.contest === contest && message.kind === kind;
  let announced = $state(0);

  live.watch(
    () => {
      announced = 0;
      return { type: 'watch_boards', boards: [{ contest, kind }] };
    },
    { type: 'watch_boards', boards: [] },
  );
  const board = new Resource(() =>
    unwrap(
      api.GET('/api/v1/contests/{contest}/board', {
        params: { path: { contest }, query: { kind } },
      }),
    ),
  );

  live.on('board', (message) => isOwn(message) && (announced = message.revision));
  live.on('rows', (message) => {
    if (!isOwn(message)) return;
    const revision = (announced = message.revision);
    board.patch((view) =>
      view.revision === revision - 1
        ? { ...view, revision, rows: withChanges(view.rows, message.rows) }
        : view,
    );
  });
  $effect(() => {
    if (!board.isLoading && board.value && board.value.revision < announced)
      untrack(board.invalidate);
  });
  return board;
}
