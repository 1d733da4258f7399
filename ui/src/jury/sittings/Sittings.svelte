<!-- When and where each team sits: its shift, its own time and its machine. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Badge,
    Button,
    Card,
    Empty,
    Loaded,
    Notice,
    Page,
    Table,
    TextField,
  } from '$lib/components';
  import { formatTimeOfDay, matchesSearch } from '$lib/format';
  import { Pencil, Users } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { release, reset, start } from './actions';
  import EditSitting from './EditSitting.svelte';
  import Shifts from './Shifts.svelte';
  import { t } from './text';

  const TONES = { waiting: 'neutral', running: 'good', paused: 'warn', ended: 'info' } as const;

  const contest = getJuryContest();
  const { settings, awaits_starts, phase } = $derived(contest.view);
  let search = $state('');
  let editedId: string | undefined = $state();

  const { teams = [], shifts = [] } = $derived<Partial<Api['Sittings']>>(
    contest.sittings.value ?? {},
  );
  const shown = $derived(
    teams.filter((it) => matchesSearch([it.name, it.shift, it.machine].join(' '), search)),
  );
  const edited = $derived(teams.find((it) => it.team === editedId));
  const hasMachines = $derived(
    settings.machine_rule !== 'any' || teams.some((it) => it.machine_rule),
  );
  const timesOf = ({ starts, ends }: Api['TeamSitting']) =>
    starts == null
      ? ''
      : `${formatTimeOfDay(starts)} – ${ends == null ? '' : formatTimeOfDay(ends)}`;
</script>

<Page title={common.sections.sittings} hint={t.hint}>
  {#snippet actions()}
    <TextField
      label={strings.board.search}
      placeholder={strings.board.search}
      type="search"
      bare
      bind:value={search}
    />
  {/snippet}
  <Loaded resource={contest.sittings}>
    {#if !settings.own_time && (shifts.length > 0 || !hasMachines)}
      <Notice>
        {t.together}
        {#snippet actions()}
          {#if session.isAdmin}<Button small href={juryLink('settings')}>
              {t.toSettings}
            </Button>{/if}
        {/snippet}
      </Notice>
    {/if}
    {#if shifts.length > 0}
      <Shifts {shifts} />
    {:else if settings.own_time}
      <p class="muted">{t.noShifts}</p>
    {/if}
    <Card flush>
      {#if shown.length > 0}
        <Table
          label={common.sections.sittings}
          items={shown}
          key={(it) => it.team}
          long
          steady
          columns={[
            strings.team,
            shifts.length > 0 && t.shift,
            !!settings.own_time && t.time,
            hasMachines && t.machine,
            [common.actions, 'quiet shrink'],
          ]}
        >
          {#snippet row(sitting)}
            {@const { team, name, machine, machine_rule } = sitting}
            {@const alerts = sitting.alerts.filter((it) => !it.is_seen)}
            <th scope="row">{name}</th>
            {#if shifts.length > 0}<td>{sitting.shift}</td>{/if}
            {#if settings.own_time}
              <td>
                <Badge tone={TONES[sitting.phase]}>
                  {sitting.phase === 'ended' && sitting.starts == null
                    ? t.missed
                    : t.phases[sitting.phase]}
                </Badge>
                <span class="muted figures">{timesOf(sitting)}</span>
              </td>
            {/if}
            {#if hasMachines}
              <td>
                <span class="mono">{machine}</span>
                {#if machine_rule}<Badge>{t.ownRules[machine_rule]}</Badge>{/if}
                {#if alerts.length > 0}
                  <Badge tone="warn" title={alerts.map((it) => it.address).join(', ')}>
                    {t.alertCount(alerts.length)}
                  </Badge>
                {/if}
              </td>
            {/if}
            <td class="actions">
              {#if session.isAdmin && awaits_starts && sitting.phase === 'waiting' && phase === 'running'}
                <Button
                  small
                  label={common.on(t.start, name)}
                  onclick={() => start(contest, name, { action: 'start', team })}
                >
                  {t.start}
                </Button>
              {:else if session.isAdmin && awaits_starts && sitting.has_own_start}
                <Button
                  small
                  label={common.on(t.reset, name)}
                  onclick={() => reset(contest, name, { action: 'reset', team })}
                >
                  {t.reset}
                </Button>
              {/if}
              {#if hasMachines && machine && contest.view.last_phase !== 'ended'}
                <Button
                  small
                  label={common.on(t.release, name)}
                  onclick={() => release(contest, sitting)}
                >
                  {t.release}
                </Button>
              {/if}
              {#if session.isAdmin}
                <Button
                  kind="quiet"
                  small
                  icon={Pencil}
                  label={common.on(common.edit, name)}
                  onclick={() => (editedId = team)}
                />
              {/if}
            </td>
          {/snippet}
        </Table>
      {:else}
        <Empty icon={Users} title={teams.length > 0 ? strings.board.noMatch : t.none} />
      {/if}
    </Card>
  </Loaded>
</Page>

{#if edited}<EditSitting sitting={edited} onclose={() => (editedId = undefined)} />{/if}

<style>
  .actions {
    text-align: end;
  }
</style>
