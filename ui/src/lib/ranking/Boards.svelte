<!-- A contest's scoreboard, with a choice of the published rankings if the event has any. -->
<script lang="ts">
  import { api, unwrap } from '../api/client';
  import { Resource } from '../api/resource.svelte';
  import type { Api } from '../api/types';
  import Scoreboard from '../board/Scoreboard.svelte';
  import { Loaded, Select } from '../components';
  import { SECOND } from '../format';
  import { strings } from '../text';
  import RankingTable from './RankingTable.svelte';

  let { contest, marked }: { contest: Api['ContestView']; marked?: string } = $props();

  /** A ranking is added up for each request, so it is not fetched again at every verdict. */
  const REFRESH_MS = 15 * SECOND;

  const rankings = new Resource(() => unwrap(api.GET('/api/v1/rankings')), ['contests']);
  const published = $derived(
    rankings.value?.filter((it) => it.settings?.is_published ?? true) ?? [],
  );
  let chosen = $state('');
  const ranking = $derived(published.find((it) => it.id === chosen)?.id);
  const table = new Resource(
    () =>
      ranking
        ? unwrap(api.GET('/api/v1/rankings/{ranking}', { params: { path: { ranking } } }))
        : undefined,
    ['contests'],
  );

  $effect(() => {
    if (!ranking) return;
    const timer = setInterval(table.invalidate, REFRESH_MS);
    return () => clearInterval(timer);
  });
</script>

{#if published.length > 0}
  <div class="row screen-only">
    <Select
      label={strings.rankings.shown}
      options={[['', contest.settings.name], ...published.map((it) => [it.id, it.name] as const)]}
      bind:value={() => ranking ?? '', (id) => (chosen = id)}
    />
  </div>
{/if}
{#if ranking}
  <Loaded resource={table}>
    {#snippet children(table)}<RankingTable {table} {marked} />{/snippet}
  </Loaded>
{:else}
  <Scoreboard {contest} {marked} />
{/if}
