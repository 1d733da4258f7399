<!-- The jury's table of ranks and medals, with what the jury should know of it. -->
<script lang="ts">
  import type { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Loaded, Notice } from '$lib/components';
  import { EyeOff } from '$lib/icons';
  import RankingTable from '$lib/ranking/RankingTable.svelte';
  import { t } from './text';

  interface Props {
    resource: Resource<Api['RankingTable']>;
    awarding: Api['Awarding'];
    isFrozen: boolean;
  }

  let { resource, awarding, isFrozen }: Props = $props();

  const outside = $derived(
    awarding.has_overall_medals || awarding.categories.length === 0
      ? 0
      : (resource.value?.rows.filter((it) => it.place && it.categories.length === 0).length ?? 0),
  );
  const idle = $derived(
    awarding.medals_by === 'ioi' && resource.value?.status !== 'unfinished'
      ? (resource.value?.rows.filter((it) => it.place && !it.took_part).length ?? 0)
      : 0,
  );
</script>

{#if isFrozen}<Notice tone="warn" icon={EyeOff}>{t.secret}</Notice>{/if}
{#if outside + idle > 0}
  <div class="screen-only">
    <Notice tone="warn">
      {#if outside > 0}{t.outside(outside)}{/if}
      {#if idle > 0}{t.idle(idle)}{/if}
    </Notice>
  </div>
{/if}
<Loaded {resource}>{#snippet children(table)}<RankingTable {table} />{/snippet}</Loaded>
