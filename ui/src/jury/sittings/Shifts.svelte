<!-- The contest's shifts, with the buttons that start them. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Badge, Button, Card, Dialog, Table } from '$lib/components';
  import { formatMoment, HOUR } from '$lib/format';
  import MomentField from '../components/MomentField.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { arrange, isCutShort, reset, start } from './actions';
  import { t } from './text';

  let { shifts }: { shifts: Api['Shift'][] } = $props();

  const contest = getJuryContest();
  const canChange = $derived(session.isAdmin && contest.view.awaits_starts);
  let planned: { shift: string; at: number | undefined } | undefined = $state();

  function plan({ name, start }: Api['Shift']) {
    planned = { shift: name, at: start ?? Math.ceil(serverClock.now / HOUR) * HOUR };
  }
</script>

<Card title={t.shifts} flush>
  <Table
    label={t.shifts}
    items={shifts}
    key={(it) => it.name}
    columns={[t.shift, t.teams, t.time, canChange && [common.actions, 'quiet shrink']]}
  >
    {#snippet row(shift)}
      {@const name = t.shiftNamed(shift.name)}
      {@const hasStarted = shift.start != null && shift.start <= serverClock.now}
      <th scope="row" class="typed">{shift.name}</th>
      <td>{shift.teams}</td>
      <td>
        {shift.start == null
          ? t.phases.waiting
          : (hasStarted ? t.startedAt : t.startsAt)(formatMoment(shift.start))}
        {#if shift.start != null && isCutShort(contest.view, shift.start)}<Badge tone="warn">
            {t.cutShort}
          </Badge>{/if}
      </td>
      {#if canChange}
        <td class="actions">
          {#if !hasStarted}
            <Button small label={common.on(t.plan, name)} onclick={() => plan(shift)}>
              {t.plan}
            </Button>
            <Button
              small
              kind="primary"
              label={common.on(t.start, name)}
              disabled={contest.view.phase !== 'running'}
              onclick={() => start(contest, name, { action: 'start_shift', shift: shift.name })}
            >
              {t.start}
            </Button>
          {/if}
          {#if shift.start != null}
            <Button
              small
              label={common.on(t.reset, name)}
              onclick={() => reset(contest, name, { action: 'reset_shift', shift: shift.name })}
            >
              {t.reset}
            </Button>
          {/if}
        </td>
      {/if}
    {/snippet}
  </Table>
</Card>

{#if planned}
  {@const body = planned}
  <Dialog
    title={t.planTitle(body.shift)}
    action={t.plan}
    onsubmit={() => arrange(contest, { action: 'start_shift', ...body })}
    onclose={() => (planned = undefined)}
  >
    <MomentField label={t.planField} bind:value={body.at} />
  </Dialog>
{/if}

<style>
  .actions {
    text-align: end;
    white-space: nowrap;
  }
</style>
