<!-- One rejudge: what it changes, and buttons to apply, discard or undo it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Button,
    Card,
    confirmThen,
    Facts,
    Loaded,
    Notice,
    Page,
    ProblemTag,
    Progress,
    Table,
    VerdictBadge,
  } from '$lib/components';
  import { formatScore } from '$lib/format';
  import { Check, Undo2 } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import RankChanges from '../components/RankChanges.svelte';
  import { t as submissions } from '../submissions/text';
  import { common } from '../text';
  import Skipped from './Skipped.svelte';
  import State from './State.svelte';
  import { t } from './text';

  let { id }: { id: string } = $props();

  const contest = getJuryContest();
  const params = $derived({ path: { number: Number(id) } });
  const detail = new Resource(
    () => unwrap(api.GET('/api/v1/rejudges/{number}', { params })),
    ['rejudges'],
  );

  async function decide(body: Api['RejudgeDecision']) {
    try {
      await unwrap(api.POST('/api/v1/rejudges/{number}', { params, body }));
    } finally {
      await detail.refresh();
    }
  }

  const discard = () =>
    confirmThen(
      { title: t.discardTitle, body: t.discardBody, action: t.discard, danger: true },
      () => decide({ action: 'discard' }),
    );
  const undo = (changed: number, later: number) =>
    confirmThen(
      { title: t.undoTitle, body: t.undoBody(changed, later), action: t.undo, danger: true },
      () => decide({ action: 'undo', keeps_later_verdicts: later > 0 }),
    );
</script>

{#snippet result(judgement: Api['JudgementView'] | null | undefined)}
  {#if judgement}<VerdictBadge verdict={judgement.verdict} short />
    {contest.isScored ? formatScore(judgement.score) : ''}{/if}
{/snippet}

<Loaded resource={detail}>
  {#snippet children({ rejudge, changes, ranks, skipped, fingerprint, ...notes })}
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
            disabled={pending > 0 || notes.unjudged === total}
            onclick={() => decide({ action: 'apply', fingerprint })}
          >
            {t.apply}
          </Button>
        {:else if rejudge.state === 'applied'}
          <Button
            icon={Undo2}
            disabled={notes.later_rejudge != null}
            onclick={() => undo(changed, notes.later_verdicts)}
          >
            {t.undo}
          </Button>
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
      {#if notes.kept > 0}<Notice>{t.kept(notes.kept)}</Notice>{/if}
      {#if notes.unjudged > 0}<Notice tone="warn">{t.unjudged(notes.unjudged)}</Notice>{/if}
      {#if notes.outdated > 0}<Notice tone="warn">{t.outdated(notes.outdated)}</Notice>{/if}
      {#if notes.later_rejudge != null}
        {@const later = notes.later_rejudge}
        <Notice>
          {t.undoFirst(later)}
          {#snippet actions()}<Button small href={juryLink('rejudges', later)}>
              {t.one(later)}
            </Button>{/snippet}
        </Notice>
      {/if}
      <div class="columns halves">
        <Card title={t.changes} flush={changes.length > 0}>
          {#if changes.length > 0}
            <Table
              label={t.changes}
              items={changes}
              long
              columns={[
                [submissions.number, 'shrink'],
                strings.team,
                strings.problem,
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
                  <ProblemTag
                    problem={contest.problem(change.problem) ?? { label: change.problem }}
                  />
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
