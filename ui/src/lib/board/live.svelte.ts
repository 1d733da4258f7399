import { untrack } from 'svelte';
import { api, take } from '../api/client';
import { live } from '../api/live.svelte';
import { Resource } from '../api/resource.svelte';
import type { Api } from '../api/types';
import { withChanges } from './model';

/** A board that follows the server's updates, and is fetched anew if one was missed. */
export function followBoard(which: () => Api['WatchedBoard']): Resource<Api['BoardView']> {
  const contest = $derived(which().contest);
  const kind = $derived(which().kind);
  const isOwn = (news: Api['WatchedBoard']) => news.contest === contest && news.kind === kind;
  let announced = $state(0);

  live.watch(
    () => {
      announced = 0;
      return { type: 'watch_boards', boards: [{ contest, kind }] };
    },
    { type: 'watch_boards', boards: [] },
  );
  const board = new Resource(() =>
    take(
      api.GET('/api/v1/contests/{contest}/board', {
        params: { path: { contest }, query: { kind } },
      }),
    ),
  );

  live.on('board', (news) => isOwn(news) && (announced = news.revision));
  live.on('rows', (news) => {
    if (!isOwn(news)) return;
    const revision = (announced = news.revision);
    board.patch((view) =>
      view.revision === revision - 1
        ? { ...view, revision, rows: withChanges(view.rows, news.rows) }
        : view,
    );
  });
  $effect(() => {
    if (!board.isLoading && board.value && board.value.revision < announced)
      untrack(board.invalidate);
  });
  return board;
}
