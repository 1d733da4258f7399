<!-- What to do after the end: run the resolver, thaw, finalize and export. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, confirmThen, Dialog, Loaded, Notice, Page } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { Presentation, Printer } from '$lib/icons';
  import { followResults } from '$lib/results.svelte';
  import { openScreen } from '../board/hall-screen';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import ClockChange from '../overview/ClockChange.svelte';
  import { t as overviewText } from '../overview/text';
  import { revealedBy } from '../disclosure';
  import ChecklistItem from '../components/ChecklistItem.svelte';
  import { t as submissions } from '../submissions/text';
  import Unsettled from '../submissions/Unsettled.svelte';
  import { common } from '../text';
  import Exports from './Exports.svelte';
  import HandBack from './HandBack.svelte';
  import HandOn from './HandOn.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const { phase, last_phase, is_frozen, finalized } = $derived(contest.view);
  const hasEnded = $derived(last_phase === 'ended');
  const overview = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/overview', contest.requestOptions)),
  );
  live.on('clarification', overview.invalidate);
  /** Final results allow no ruling, so nothing waits for one then. */
  const unsettled = $derived(finalized ? undefined : overview.value);
  const late = $derived(unsettled?.late_submissions ?? 0);
  const undecided = $derived(unsettled?.undecided_submissions ?? 0);
  const marks = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/marks', contest.requestOptions)),
  );
  const lapsed = $derived(marks.value?.filter((it) => it.points !== 0 && !it.counts).length ?? 0);
  let open: 'thaw' | 'finalize' | undefined = $state();
  const onclose = () => (open = undefined);

  const finalize = () =>
    unwrap(api.PUT('/api/v1/contests/{contest}/final', contest.requestOptions));
  async function reopen() {
    const body = `${t.reopenBody} ${await revealedBy(contest, { action: 'reopen' })}`.trim();
    confirmThen({ title: t.reopenTitle, body, action: t.reopen }, () =>
      unwrap(api.DELETE('/api/v1/contests/{contest}/final', contest.requestOptions)),
    );
  }
</script>

<Page title={common.sections.results}>
  {#snippet actions()}<Button icon={Printer} href={juryLink('scoreboard')}>
      {t.toPrint}
    </Button>{/snippet}
  <div class="columns halves">
    <Loaded resource={overview}>
      {#snippet children({ obstacles })}
        <Card title={t.steps} flush>
          <ol class="plain divided">
            <ChecklistItem
              number={1}
              title={t.settle}
              hint={obstacles.join(' ') || (late + undecided + lapsed > 0 ? t.optional : t.settled)}
              isDone={obstacles.length + late + undecided === 0}
            >
              <Unsettled {late} {undecided} />
              {#if lapsed > 0 && !finalized}
                <Notice tone="warn">
                  {t.lapsed(lapsed)}
                  {#snippet actions()}<Button small href={juryLink('appeals')}>
                      {common.lookIntoIt}
                    </Button>{/snippet}
                </Notice>
              {/if}
            </ChecklistItem>
            <ChecklistItem number={2} title={t.resolver} hint={t.resolverHint}>
              {#snippet actions()}
                <Button
                  kind={hasEnded && is_frozen ? 'primary' : 'plain'}
                  icon={Presentation}
                  disabled={phase === 'waiting'}
                  onclick={() => openScreen('resolver', contest.id)}
                >
                  {t.resolverAction}
                </Button>
              {/snippet}
            </ChecklistItem>
            <ChecklistItem
              number={3}
              title={t.thaw}
              hint={is_frozen ? t.frozen : t.notFrozen}
              isDone={hasEnded && !is_frozen}
            >
              {#snippet actions()}
                {#if session.isAdmin && is_frozen}<Button
                    disabled={!hasEnded}
                    onclick={() => (open = 'thaw')}
                  >
                    {overviewText.clock.changes.thaw.button}
                  </Button>{/if}
              {/snippet}
            </ChecklistItem>
            <ChecklistItem
              number={4}
              title={t.finalize}
              hint={finalized ? t.finalized(formatMoment(finalized)) : t.finalizeHint}
              isDone={!!finalized}
            >
              {#snippet actions()}
                {#if session.isAdmin && finalized}
                  <Button onclick={reopen}>{t.reopen}</Button>
                {:else if session.isAdmin}
                  <Button
                    kind={hasEnded && !is_frozen ? 'primary' : 'plain'}
                    disabled={obstacles.length > 0}
                    onclick={() => (open = 'finalize')}
                  >
                    {t.finalizeAction}
                  </Button>
                {/if}
              {/snippet}
            </ChecklistItem>
          </ol>
        </Card>
      {/snippet}
    </Loaded>
    <HandBack />
    <Exports />
    <HandOn />
  </div>
</Page>

{#if open === 'thaw'}
  <ClockChange kind="thaw" {onclose} />
{:else if open === 'finalize'}
  <Dialog title={t.finalizeTitle} action={t.finalizeAction} onsubmit={finalize} {onclose}>
    <p>{t.finalizeBody}</p>
    {#if lapsed > 0}<Notice tone="warn">{t.lapsed(lapsed)}</Notice>{/if}
    {#if contest.view.after_end.takes_appeals}<Notice>{t.endsAppeals}</Notice>{/if}
    {#if late > 0}<Notice tone="warn">{submissions.unsettled.late(late)}</Notice>{/if}
  </Dialog>
{/if}

<style>
  .halves {
    --column: 28rem;
  }
</style>
