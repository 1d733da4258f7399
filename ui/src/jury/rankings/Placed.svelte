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
</script>

{#if isFrozen}<Notice tone="warn" icon={EyeOff}>{t.secret}</Notice>{/if}
{#if outside > 0}<Notice tone="warn">{t.outside(outside)}</Notice>{/if}
<Loaded {resource}>{#snippet children(table)}<RankingTable {table} />{/snippet}</Loaded>
