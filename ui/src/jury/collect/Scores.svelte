<!-- Each contestant's folder, and what its files scored. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen, Table, VerdictBadge } from '$lib/components';
  import { formatScore, formatTimeOfDay } from '$lib/format';
  import { Pencil, Undo2 } from '$lib/icons';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import type { Collected } from './collecting';
  import FolderOwner from './FolderOwner.svelte';
  import { t } from './text';

  let { report, assign }: Collected = $props();

  const contest = getJuryContest();
  const collator = new Intl.Collator(undefined, { numeric: true });
  /** In the order of a class list, so that no row moves while the verdicts come in. */
  const teams = $derived(
    [...report.teams].sort(
      (a, b) =>
        collator.compare(a.groups.join(), b.groups.join()) || collator.compare(a.name, b.name),
    ),
  );
  const labels = $derived(
    (report.teams[0]?.problems ?? []).map(({ id }) => contest.problem(id)?.name ?? id),
  );
  let edited: Api['CollectedFolder'] | undefined = $state.raw();

  const forget = (name: string, folders: Api['CollectedFolder'][]) =>
    confirmThen({ title: t.forgetTitle(name), body: t.forgetBody, action: t.forget }, () =>
      assign(...folders.map(({ source, path }) => ({ kind: 'forget', source, path }) as const)),
    );
</script>

<Card title={t.results} hint={t.resultsHint(report.source, formatTimeOfDay(report.at))} flush>
  <Table
    label={t.results}
    items={teams}
    key={(it) => it.id}
    long
    columns={[t.contestant, t.folderColumn, ...labels, [t.total, 'number']]}
  >
    {#snippet row(team)}
      {@const folders = report.folders.filter((it) => it.team === team.id)}
      <th scope="row">
        {team.name}
        <span class="muted small">{team.groups.join(', ')}</span>
        {#if team.added}<Badge tone="info">{t.added}</Badge>{/if}
      </th>
      <td>
        {#each folders as folder (`${folder.source}/${folder.path}`)}
          <span class="muted">{folder.path}</span>
          {#if folder.is_empty}<Badge tone="warn">{t.empty}</Badge>{/if}
          {#if session.isAdmin}<Button
              small
              kind="quiet"
              icon={Pencil}
              label={common.on(t.changeOwner, folder.path)}
              onclick={() => (edited = folder)}
            />{/if}
        {/each}
        {#if folders.some((it) => it.is_kept)}
          <Badge>{t.kept}</Badge>
          {#if session.isAdmin}<Button
              small
              kind="quiet"
              label={common.on(t.forget, team.name)}
              onclick={() => forget(team.name, folders)}
            >
              {t.forget}
            </Button>{/if}
        {/if}
      </td>
      {#each team.problems as { id, path, source, is_assigned, submission, verdict, score } (id)}
        <td>
          {#if submission}
            <a href={juryLink('submissions', submission)} title={path}>
              {#if verdict}<VerdictBadge {verdict} short />{:else}{t.pending}{/if}
              {#if score != null}{formatScore(score)}{/if}
            </a>
            {#if is_assigned && path && session.isAdmin}<Button
                small
                kind="quiet"
                icon={Undo2}
                label={t.unassign(path)}
                onclick={() => assign({ kind: 'unassign', source, path })}
              />{/if}
          {:else if score != null}{formatScore(score)}
          {:else if !team.absent}<span class="muted">{t.noFile}</span>{/if}
        </td>
      {/each}
      <td class="number">
        {#if team.score == null}<Badge>{t.absent}</Badge>
        {:else}<strong>{formatScore(team.score)}</strong>{/if}
      </td>
    {/snippet}
  </Table>
</Card>

{#if edited}<FolderOwner folder={edited} {assign} onclose={() => (edited = undefined)} />{/if}
