<!-- A card that lists differences, each with its explanation or a button that asks for one. -->
<script lang="ts" generics="Item extends Difference">
  import type { Snippet } from 'svelte';
  import { Button, Card, Table } from '$lib/components';
  import type { Column } from '$lib/components/Table.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import Explain from './Explain.svelte';
  import { explain, type Difference } from './explanations';
  import { t } from './text';

  interface Props {
    title: string;
    hint?: string;
    none: string;
    items: Item[];
    columns: Column[];
    /** What the buttons' names call an item. */
    subject: (item: Item) => string;
    cells: Snippet<[Item]>;
  }

  let { title, hint, none, items, columns, subject, cells }: Props = $props();

  const PAGE = 100;
  const contest = getJuryContest();
  const open = $derived(items.filter((it) => !it.explanation).map((it) => it.key));
  let shown = $state(PAGE);
  let explaining: string[] | undefined = $state();
</script>

<Card {title} {hint} flush={items.length > 0}>
  {#snippet actions()}
    {#if open.length > 1}
      <Button small label={common.on(t.explainAll, title)} onclick={() => (explaining = open)}>
        {t.explainAll}
      </Button>
    {/if}
  {/snippet}
  {#if items.length > 0}
    <Table
      label={title}
      items={items.slice(0, shown)}
      key={subject}
      steady
      columns={[...columns, t.explanation, [common.actions, 'quiet shrink']]}
    >
      {#snippet row(item)}
        {@const { key, explanation } = item}
        {@const action = explanation ? t.unexplain : t.explain}
        {@render cells(item)}
        <td class="typed">
          {#if explanation}{explanation.by}: {explanation.reason}{/if}
        </td>
        <td>
          <Button
            small
            kind={explanation ? 'quiet' : 'plain'}
            label={common.on(action, subject(item))}
            onclick={() => (explanation ? explain(contest, [key]) : (explaining = [key]))}
          >
            {action}
          </Button>
        </td>
      {/snippet}
    </Table>
  {:else}
    <p class="muted">{none}</p>
  {/if}
</Card>
{#if items.length > shown}
  <div><Button onclick={() => (shown += PAGE)}>{common.more}</Button></div>
{/if}

{#if explaining}<Explain keys={explaining} onclose={() => (explaining = undefined)} />{/if}
