<!-- The fields of one group of tests, and of the groups inside it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Checkbox, Choices, NumberField, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Trash } from '$lib/icons';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import GroupFields from './GroupFields.svelte';
  import { t as all } from './text';

  interface Props {
    value: Api['TestGroup'];
    tests: Api['ProblemTest'][];
    /** The earlier groups, which this group may require. */
    earlier: Api['TestGroup'][];
    onremove: () => void;
  }

  let { value: group = $bindable(), tests, earlier, onremove }: Props = $props();

  const t = all.scoring;
  /** A scorer with settings of its own can be kept or replaced, but not edited. */
  const imported = copyOf(() => group.scorer);
  const scorers = [
    ...optionsOf(t.scorers),
    ...(typeof imported === 'string' ? [] : [['own', t.ownScorer] as const]),
  ];
  const own = $derived(group.members.flatMap((it) => ('test' in it ? [it.test] : [])));
  let isOpen = $state(false);

  function include(test: number, isIncluded: boolean | undefined) {
    group.members = group.members.filter((it) => !('test' in it) || it.test.test !== test);
    if (!isIncluded) return;
    const later = group.members.findIndex((it) => 'test' in it && it.test.test > test);
    group.members.splice(later < 0 ? group.members.length : later, 0, {
      test: { test, weight: own[0]?.weight ?? 1 },
    });
  }
</script>

<fieldset class="framed">
  <legend>{group.name}</legend>
  <div class="columns fields">
    <TextField label={common.name} required bind:value={group.name} />
    <NumberField label={t.points} min={0} fractions bind:value={group.points} />
    <Select
      label={t.scorer}
      options={scorers}
      bind:value={
        () => (typeof group.scorer === 'string' ? group.scorer : 'own'),
        (it) => (group.scorer = it === 'own' ? imported : it)
      }
    />
  </div>
  <details bind:open={isOpen}>
    <summary>{t.tests(own.length)}</summary>
    {#if isOpen}
      <div class="stack">
        <div class="tests bounded">
          {#each tests as { name }, index (index)}
            {@const member = own.find((it) => it.test === index)}
            <div class="test">
              <Checkbox label={name} bind:checked={() => !!member, (on) => include(index, on)} />
              {#if member}<NumberField
                  label={t.weight(name)}
                  bare
                  min={0}
                  fractions
                  bind:value={member.weight}
                />{/if}
            </div>
          {/each}
        </div>
        <Select label={t.curve} options={optionsOf(t.curves)} bind:value={group.curve} />
        {#if earlier.length > 0}<Choices
            label={t.requires}
            options={earlier.map((it) => [it.name, it.name])}
            bind:chosen={group.requires}
          />{/if}
        <Checkbox label={t.ignored} bind:checked={group.is_ignored} />
        <div>
          <Button
            small
            kind="quiet"
            icon={Trash}
            label={common.on(common.remove, group.name)}
            onclick={onremove}
          >
            {common.remove}
          </Button>
        </div>
      </div>
    {/if}
  </details>
  {#each group.members as member, index (member)}
    {#if 'group' in member}
      <GroupFields
        bind:value={member.group}
        {tests}
        onremove={() => group.members.splice(index, 1)}
        earlier={group.members.slice(0, index).flatMap((it) => ('group' in it ? [it.group] : []))}
      />
    {/if}
  {/each}
</fieldset>

<style>
  .tests {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 17rem), 1fr));
    gap: var(--space-1);
    padding: var(--space-1);
  }

  .test {
    --control-height: 1.875rem;

    display: grid;
    grid-template-columns: minmax(0, 1fr) 5.5rem;
    align-items: center;
    min-height: calc(var(--control-height) + var(--space-2));
    padding: var(--space-1) var(--space-1) var(--space-1) var(--space-2);
    border-radius: var(--radius);
    background: var(--sunken);
    overflow-wrap: anywhere;
  }
</style>
