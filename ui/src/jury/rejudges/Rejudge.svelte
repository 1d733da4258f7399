<script lang="ts">
  import { api, take } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Button,
    Card,
    confirmThen,
    Facts,
    Loaded,
    Page,
    ProblemTag,
    Progress,
    Table,
    VerdictBadge,
  } from '$lib/components';
  import { formatScore } from '$lib/format';
  import { Check, Undo2 } from '$lib/icons';
  import { words } from '$lib/text';
  import { getDesk, juryLink } from '../desk.svelte';
  import RankChanges from '../parts/RankChanges.svelte';
  import { t as submissions } from '../submissions/text';
  import { common } from '../text';
  import Skipped from './Skipped.svelte';
  import State from './State.svelte';
  import { t } from './text';

  let { id }: { id: string } = $props();

  const desk = getDesk();
  const params = $derived({ path: { number: Number(id) } });
  const detail = new Resource(
    () => take(api.GET('/api/v1/rejudges/{number}', { params })),
    ['rejudges'],
  );

  async function decide(action: Api['RejudgeDecision']['action']) {
    await take(api.POST('/api/v1/rejudges/{number}', { params, body: { action } }));
    await detail.refresh();
  }

  const discard = () =>
    confirmThen(
      { title: t.discardTitle, body: t.discardBody, action: t.discard, danger: true },
      () => decide('discard'),
    );
  const undo = (changed: number) =>
    confirmThen(
      { title: t.undoTitle, body: t.undoBody(changed), action: t.undo, danger: true },
      () => decide('undo'),
    );
</script>

{#snippet result(judgement: Api['JudgementView'] | null | undefined)}
  {#if judgement}<VerdictBadge verdict={judgement.verdict} short />
    {desk.isScored ? formatScore(judgement.score) : ''}{/if}
{/snippet}

<Loaded resource={detail}>
  {#snippet children({ rejudge, changes, ranks, skipped })}
    {@const { total, pending, changed } = rejudge}
    <Page
      title={t.one(rejudge.number)}
      hint={[rejudge.reason, t.started(rejudge.by, rejudge.created)].filter(Boolean).join(' · ')}
      back={{ href: juryLink('rejudges'), label: common.sections.rejudges }}
    >
      {#snippet actions()}
        <State {rejudge} />
        {#if rejudge.state === 'open'}
          <Button onclick={discard}>{t.discard}</Button>
          <Button
            kind="primary"
            icon={Check}
            disabled={pending > 0}
            onclick={() => decide('apply')}
          >
            {t.apply}
          </Button>
        {:else if rejudge.state === 'applied'}
          <Button icon={Undo2} onclick={() => undo(changed)}>{t.undo}</Button>
        {/if}
      {/snippet}
      {#if pending > 0}<Progress label={t.title} done={total - pending} {total} />{/if}
      <Facts
        large
        facts={[
          [t.total, total],
          [t.changed, changed],
          [t.teamsMoved, ranks.length],
        ]}
      />
      <Skipped {skipped} />
      <div class="columns halves">
        <Card title={t.changes} flush={changes.length > 0}>
          {#if changes.length > 0}
            <Table
              label={t.changes}
              items={changes}
              long
              columns={[
                [submissions.number, 'shrink'],
                words.team,
                words.problem,
                t.before,
                t.after,
              ]}
            >
              {#snippet row(change)}
                <td>
                  <a
                    href={juryLink('submissions', change.submission)}
                    aria-label={submissions.one(change.number)}
                  >
                    #{change.number}
                  </a>
                </td>
                <td>{change.team_name}</td>
                <td>
                  <ProblemTag problem={desk.problem(change.problem) ?? { label: change.problem }} />
                </td>
                <td>{@render result(change.before)}</td>
                <td>{@render result(change.after)}</td>
              {/snippet}
            </Table>
          {:else}
            <p class="muted">{t.noChanges}</p>
          {/if}
        </Card>
        <Card title={common.ranks.title} flush={ranks.length > 0}>
          {#if ranks.length > 0}<RankChanges {ranks} />{:else}<p class="muted">
              {common.ranks.none}
            </p>{/if}
        </Card>
      </div>
    </Page>
  {/snippet}
</Loaded>

<style>
  .halves {
    --column: 28rem;
  }
</style>
