<!-- One rejudge: what it changes, and buttons to apply, discard or undo it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import {
    Badge,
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
  import { Check, RefreshCw, Undo2 } from '$lib/icons';
  import { followResults } from '$lib/results.svelte';
  import { go } from '$lib/router.svelte';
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
  const detail = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/rejudges/{number}', { params })),
  );
  contest.turnTo(() => detail.value?.rejudge.contest);

  async function decide(body: Api['RejudgeDecision']) {
    try {
      await unwrap(api.POST('/api/v1/rejudges/{number}', { params, body }));
    } finally {
      await detail.refresh();
    }
  }

  function apply(fingerprint: string, flaws: string[]) {
    const send = () => decide({ action: 'apply', fingerprint });
    if (flaws.length === 0) return send();
    confirmThen(
      { title: t.applyTitle, body: flaws.join(' '), action: t.apply, danger: true },
      send,
    );
  }

  async function restart() {
    const { number } = await unwrap(api.POST('/api/v1/rejudges/{number}/restart', { params }));
    go(juryLink('rejudges', number));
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
    {contest.isScored ? formatScore(judgement.points.score) : ''}{/if}
{/snippet}

<Loaded resource={detail}>
  {#snippet children({ rejudge, changes, ranks, skipped, fingerprint, ...notes })}
    {@const { total, pending, changed, readiness } = rejudge}
    {@const flaws = (['outdated', 'unjudged', 'faults'] as const)
      .filter((it) => readiness && notes[it] > 0)
      .map((it) => t.flaws[it](notes[it]))}
    {@const superseded = changes.filter((it) => it.is_superseded).length}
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
            kind={flaws.length > 0 ? 'plain' : 'primary'}
            icon={Check}
            disabled={pending > 0 || readiness === 'cancelled'}
            onclick={() => apply(fingerprint, flaws)}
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
      {#if notes.paused > 0}<Notice tone="warn">{t.paused(notes.paused)}</Notice>{/if}
      {#if flaws.length > 0}
        <Notice tone="warn">
          {flaws.join(' ')}
          {#snippet actions()}<Button small kind="primary" icon={RefreshCw} onclick={restart}>
              {t.restart}
            </Button>{/snippet}
        </Notice>
      {/if}
      {#if rejudge.state === 'discarded' || rejudge.state === 'undone'}
        <Notice>{t.notInEffect}</Notice>
      {/if}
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
              key={(it) => it.submission}
              long
              steady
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
                <td>
                  {@render result(change.after)}
                  {#if change.is_superseded}<Badge>{t.superseded}</Badge>{/if}
                </td>
              {/snippet}
            </Table>
          {:else}
            <p class="muted">{pending > 0 ? t.noChangesYet : t.noChanges}</p>
          {/if}
        </Card>
        <Card
          title={common.ranks.title}
          hint={superseded > 0 && ranks.length > 0 ? t.withoutSuperseded(superseded) : undefined}
          flush={ranks.length > 0}
        >
          {#if ranks.length > 0}<RankChanges {ranks} />{:else}<p class="muted">
              {superseded > 0
                ? t.noRanksNow(superseded)
                : pending > 0
                  ? t.noChangesYet
                  : common.ranks.none}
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
