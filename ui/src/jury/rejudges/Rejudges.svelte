<!-- The list of rejudges. -->
<script lang="ts">
  import { Button, Card, Empty, Loaded, Page, Table } from '$lib/components';
  import { formatTimeOfDay } from '$lib/format';
  import { RefreshCw } from '$lib/icons';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import NewRejudge from './NewRejudge.svelte';
  import State from './State.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  let isAdding = $state(false);
</script>

<Page title={common.sections.rejudges} hint={t.hint}>
  {#snippet actions()}<Button kind="primary" icon={RefreshCw} onclick={() => (isAdding = true)}>
      {t.add}
    </Button>{/snippet}
  <Loaded resource={contest.rejudges}>
    {#snippet children(rejudges)}
      <Card flush>
        {#if rejudges.length > 0}
          <Table
            label={common.sections.rejudges}
            items={rejudges}
            key={(it) => it.number}
            long
            steady
            columns={[
              t.title,
              common.status,
              common.reason,
              common.by,
              common.when,
              [t.total, 'number'],
              [t.changed, 'number'],
            ]}
          >
            {#snippet row(rejudge)}
              <th scope="row">
                <a href={juryLink('rejudges', rejudge.number)}>{t.one(rejudge.number)}</a>
              </th>
              <td><State {rejudge} /></td>
              <td>{rejudge.reason}</td>
              <td>{rejudge.by}</td>
              <td class="muted">{formatTimeOfDay(rejudge.created)}</td>
              <td class="number">{rejudge.total}</td>
              <td class="number">{rejudge.changed}</td>
            {/snippet}
          </Table>
        {:else}
          <Empty icon={RefreshCw} title={t.none} hint={t.noneHint} />
        {/if}
      </Card>
    {/snippet}
  </Loaded>
</Page>

{#if isAdding}<NewRejudge onclose={() => (isAdding = false)} />{/if}
