<!-- The contest's teams, with buttons to edit, remove and give new passwords. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Badge,
    Button,
    Card,
    confirmThen,
    Empty,
    Loaded,
    Notice,
    Page,
    Table,
    TextField,
  } from '$lib/components';
  import { formatSpan, matchesSearch } from '$lib/format';
  import { KeyRound, Pencil, Plus, Trash, Users } from '$lib/icons';
  import { strings } from '$lib/text';
  import Disable from '../components/Disable.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import AddTeams from './AddTeams.svelte';
  import EditTeam from './EditTeam.svelte';
  import { issued } from './issued.svelte';
  import NewPassword from './NewPassword.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  let search = $state('');
  let adding: 'new' | 'existing' | undefined = $state();
  let edited: Api['TeamRecord'] | undefined = $state.raw();
  let teamToReset: Api['Team'] | undefined = $state.raw();

  const all = $derived(contest.teams.value ?? []);
  const shown = $derived(
    all.filter(({ team, username }) =>
      matchesSearch(
        [team.id, team.name, team.organization, team.location, username, ...team.groups].join(' '),
        search,
      ),
    ),
  );

  async function reset(teams: string[], given?: string) {
    const body = { teams, password: given || null };
    const plan = await unwrap(
      api.POST('/api/v1/contests/{contest}/passwords', { ...contest.requestOptions, body }),
    );
    void contest.logins.refresh();
    issued.add(plan);
  }

  const resetAll = () =>
    confirmThen(
      {
        title: t.newPasswordsTitle,
        body: t.newPasswordsBody(all.length),
        action: t.newPasswordsAction,
        danger: true,
      },
      () => reset([]),
    );

  const remove = ({ id, name }: Api['Team']) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      () =>
        unwrap(
          api.DELETE('/api/v1/contests/{contest}/teams/{team}', {
            params: { path: { contest: contest.id, team: id } },
          }),
        ),
    );
</script>

<Page title={common.sections.teams} hint={t.total(all.length)}>
  {#snippet actions()}
    {#if all.length > 0}<TextField
        label={strings.board.search}
        placeholder={strings.board.search}
        type="search"
        bare
        bind:value={search}
      />{/if}
    {#if issued.slips(contest.ownLogins).length > 0}<Button href={juryLink('teams', 'slips')}>
        {t.slips}
      </Button>{/if}
    {#if session.isAdmin}
      {#if all.length > 0}<Button icon={KeyRound} onclick={resetAll}>{t.newPasswords}</Button>{/if}
      <Button kind="primary" icon={Plus} onclick={() => (adding = 'new')}>{t.add}</Button>
    {/if}
  {/snippet}
  {#if contest.otherTeams.length > 0}
    <Notice>
      {t.notEntered(contest.otherTeams.length)}
      {#snippet actions()}<Button small onclick={() => (adding = 'existing')}>
          {t.enter}
        </Button>{/snippet}
    </Notice>
  {/if}
  <Loaded resource={contest.teams}>
    <Card flush>
      {#if shown.length > 0}
        <Table
          label={common.sections.teams}
          items={shown}
          key={(it) => it.team.id}
          long
          steady
          columns={[
            [t.id, 'shrink'],
            strings.team,
            t.organization,
            strings.signIn.username,
            t.groups,
            t.location,
            session.isAdmin && [common.actions, 'quiet shrink'],
          ]}
        >
          {#snippet row(record)}
            {@const { team, username, extra_time } = record}
            <td class="muted">{team.id}</td>
            <th scope="row">
              <a
                href="{juryLink('submissions')}?{new URLSearchParams({ team: team.id })}"
                title={t.submissions}
              >
                {team.name}
              </a>
              {#if team.ranking !== 'ranked'}<Badge>{t.rankings[team.ranking]}</Badge>{/if}
              {#if contest.disabled.includes(username)}<Badge tone="warn">
                  {common.disabling.badge}
                </Badge>{/if}
              {#if extra_time > 0}<Badge tone="info" title={t.extraTime}>
                  +{formatSpan(extra_time)}
                </Badge>{/if}
            </th>
            <td>{team.organization}</td>
            <td class="mono">{username}</td>
            <td>{team.groups.join(', ')}</td>
            <td>{team.location}</td>
            {#if session.isAdmin}
              <td>
                <Button
                  kind="quiet"
                  small
                  icon={Pencil}
                  label={common.on(common.edit, team.name)}
                  onclick={() => (edited = record)}
                />
                <Button
                  kind="quiet"
                  small
                  icon={KeyRound}
                  label={common.on(t.newPassword, team.name)}
                  onclick={() => (teamToReset = team)}
                />
                <Disable {username} name={team.name} />
                <Button
                  kind="quiet"
                  small
                  icon={Trash}
                  label={common.on(common.remove, team.name)}
                  onclick={() => remove(team)}
                />
              </td>
            {/if}
          {/snippet}
        </Table>
      {:else if all.length > 0}
        <Empty icon={Users} title={strings.board.noMatch} />
      {:else}
        <Empty icon={Users} title={t.none} hint={t.noneHint} />
      {/if}
    </Card>
  </Loaded>
</Page>

{#if adding}<AddTeams
    entersExisting={adding === 'existing'}
    onclose={() => (adding = undefined)}
  />{/if}
{#if edited}
  {@const id = edited.team.id}
  <EditTeam
    record={all.find((it) => it.team.id === id) ?? edited}
    onclose={() => (edited = undefined)}
  />
{/if}
{#if teamToReset}
  {@const { id, name } = teamToReset}
  <NewPassword
    {name}
    onsave={(password) => reset([id], password)}
    onclose={() => (teamToReset = undefined)}
  />
{/if}
