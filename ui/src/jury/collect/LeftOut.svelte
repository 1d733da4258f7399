<!-- The files that are not judged, each with its likely problem. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Checkbox, Select, Table, toastError } from '$lib/components';
  import { X } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import type { Collected } from './collecting';
  import { t } from './text';

  let { report, assign }: Collected = $props();

  type File = Api['LeftOut'];

  const ROWS_AT_FIRST = 50;
  const contest = getJuryContest();
  const isHarmless = ({ reason }: File) => reason === 'harmless' || reason === 'dismissed';
  const files = $derived(report.left_out.filter((it) => it.reason !== 'unknown_owner'));
  const harmless = $derived(files.filter(isHarmless).length);
  let showsHarmless = $state(false);
  let limit = $state(ROWS_AT_FIRST);
  const shown = $derived(files.filter((it) => showsHarmless || !isHarmless(it)));
  const problems = $derived(contest.problems.value?.map((it) => [it.id, it.name] as const) ?? []);

  /** The files that are the only suggestion for a problem for which their contestant has none. */
  const suggested = $derived.by(() => {
    const cellOf = (it: File) => `${it.team}/${it.likely_problem}`;
    const taken = report.teams.flatMap((team) =>
      team.problems.filter((it) => it.path).map((it) => `${team.id}/${it.id}`),
    );
    const open = files.filter((it) => it.reason === 'no_problem' && it.likely_problem);
    const uses: Record<string, number> = {};
    for (const cell of [...taken, ...open.map(cellOf)]) uses[cell] = (uses[cell] ?? 0) + 1;
    return open.filter((it) => uses[cellOf(it)] === 1);
  });

  const to = ({ source, path }: File, problem: string | null | undefined) =>
    ({ kind: 'file', source, path, problem }) as const;
</script>

{#if files.length > 0}
  <Card title={t.leftOut} hint={shown.length > 0 ? t.leftOutHint : t.allMatched} flush>
    {#snippet actions()}
      {#if session.isAdmin && suggested.length > 1}
        <Button small onclick={() => assign(...suggested.map((it) => to(it, it.likely_problem)))}>
          {t.useAll(suggested.length)}
        </Button>
      {/if}
      {#if harmless > 0}<Checkbox
          label={t.showHarmless(harmless)}
          bind:checked={showsHarmless}
        />{/if}
    {/snippet}
    {#if shown.length > 0}
      <Table
        label={t.leftOut}
        items={shown.slice(0, limit)}
        key={(it) => `${it.source}/${it.is_kept}/${it.path}`}
        steady
        columns={[t.file, t.why, session.isAdmin && [common.actions, 'quiet shrink']]}
      >
        {#snippet row(file)}
          {@const likely = contest.problem(file.likely_problem ?? '')}
          <th scope="row" class="typed">{file.path}</th>
          <td class="muted typed">{file.message}</td>
          {#if session.isAdmin}
            <td class="shrink">
              <div class="choices">
                {#if file.is_assignable}
                  {#if likely && file.reason !== 'refused'}
                    <Button
                      small
                      label={common.on(t.useFor(likely.name), file.path)}
                      onclick={() => assign(to(file, likely.id))}
                    >
                      {t.useFor(likely.name)}
                    </Button>
                  {/if}
                  <Select
                    bare
                    label={t.chooseFor(file.path)}
                    options={[['', t.choose], ...problems]}
                    bind:value={() => '', (id) => id && assign(to(file, id)).catch(toastError)}
                  />
                {/if}
                {#if file.team && !isHarmless(file)}
                  <Button
                    small
                    kind="quiet"
                    icon={X}
                    label={common.on(t.leaveOut, file.path)}
                    onclick={() => assign(to(file, null))}
                  />
                {/if}
              </div>
            </td>
          {/if}
        {/snippet}
      </Table>
    {/if}
    {#if shown.length > limit}
      <p class="more"><Button small onclick={() => (limit *= 4)}>{common.more}</Button></p>
    {/if}
  </Card>
{/if}

<style>
  .choices {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: var(--space-2);
  }

  .choices :global(select) {
    width: 7.5rem;
  }

  .more {
    padding: var(--space-3);
    text-align: center;
  }
</style>
