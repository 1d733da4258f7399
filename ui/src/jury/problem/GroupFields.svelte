<!-- The fields of one group of tests, and of the groups inside it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Checkbox, Choices, NumberField, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Trash } from '$lib/icons';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import GroupFields from './GroupFields.svelte';
  import { groupsIn, removeGroup, testKey, type EditedGroups } from './groups';
  import { t as all } from './text';

  interface Props {
    groups: EditedGroups;
    /** The key of the group to show. */
    key: string;
    tests: Api['ProblemTest'][];
  }

  let { groups = $bindable(), key, tests }: Props = $props();

  const t = all.scoring;
  const group = $derived(groups[key]);
  /** A scorer with settings of its own can be kept or replaced, but not edited. */
  const imported = copyOf(() => group?.scorer ?? 'all_or_nothing');
  const scorers = [
    ...optionsOf(t.scorers),
    ...(typeof imported === 'string' ? [] : [['own', t.ownScorer] as const]),
  ];
  let isOpen = $state(false);

  function include(weights: Record<string, number>, test: string, isIncluded: boolean | undefined) {
    if (isIncluded) weights[test] = Object.values(weights)[0] ?? 1;
    else Reflect.deleteProperty(weights, test);
  }
</script>

{#if group}
  {@const { weights, parent, position } = group}
  {@const earlier = groupsIn(groups, parent).filter(([, it]) => it.position < position)}
  <fieldset class="framed">
    <legend>{group.name}</legend>
    <div class="columns fields">
      <TextField label={common.name} required maxlength={200} bind:value={group.name} />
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
      <summary>{t.tests(Object.keys(weights).length)}</summary>
      {#if isOpen}
        <div class="stack">
          <div class="tests bounded">
            {#each tests as test (test.name)}
              {@const member = testKey(test)}
              <div class="test">
                <Checkbox
                  label={test.name}
                  bind:checked={() => member in weights, (on) => include(weights, member, on)}
                />
                {#if member in weights}<NumberField
                    label={t.weight(test.name)}
                    bare
                    min={0}
                    fractions
                    bind:value={weights[member]}
                  />{/if}
              </div>
            {/each}
          </div>
          <Select label={t.curve} options={optionsOf(t.curves)} bind:value={group.curve} />
          {#if earlier.length > 0}<Choices
              label={t.requires}
              options={earlier.map(([other, { name }]) => [other, name])}
              bind:chosen={group.requires}
            />{/if}
          <Checkbox label={t.ignored} bind:checked={group.is_ignored} />
          <div>
            <Button
              small
              kind="quiet"
              icon={Trash}
              label={common.on(common.remove, group.name)}
              onclick={() => removeGroup(groups, key)}
            >
              {common.remove}
            </Button>
          </div>
        </div>
      {/if}
    </details>
    {#each groupsIn(groups, key) as [inner] (inner)}
      <GroupFields bind:groups key={inner} {tests} />
    {/each}
  </fieldset>
{/if}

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
