<!-- The settings for medals and categories, of a contest or a combined ranking. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, Choices, NumberField, Select } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { t } from './text';

  interface Props {
    awarding: Api['Awarding'];
    medals: Api['Medals'];
    /** Groups of other contests' teams, to offer as categories too. */
    groups?: string[];
  }

  let { awarding = $bindable(), medals = $bindable(), groups = [] }: Props = $props();

  const contest = getJuryContest();
  const offered = $derived(
    [...new Set([...contest.groups, ...groups, ...awarding.categories])].sort(),
  );
</script>

<Select
  label={t.medalsBy}
  hint={awarding.medals_by === 'ioi' ? t.ioiHint : undefined}
  options={optionsOf(t.bases)}
  bind:value={awarding.medals_by}
/>
{#if awarding.medals_by === 'places'}
  <div class="columns medals">
    {#each optionsOf(t.counts) as [medal, label] (medal)}
      <NumberField {label} min={0} bind:value={medals[medal]} />
    {/each}
  </div>
{:else if awarding.medals_by === 'scores'}
  <div class="columns medals">
    {#each optionsOf(t.cutoffs) as [medal, label] (medal)}
      <NumberField {label} min={0} fractions optional bind:value={awarding.cutoffs[medal]} />
    {/each}
  </div>
{/if}
{#if offered.length > 0}
  <Choices
    label={t.categories}
    hint={t.categoriesHint}
    options={offered.map((it) => [it, it] as const)}
    bind:chosen={awarding.categories}
  />
{/if}
{#if awarding.categories.length > 0}
  <Checkbox label={t.overall} bind:checked={awarding.has_overall_medals} />
{/if}

<style>
  .medals {
    --column: 6.5rem;
  }
</style>
