<!-- What to do after the end: run the resolver, thaw, finalize and export. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, confirmThen, Loaded, Page } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { Presentation } from '$lib/icons';
  import { openScreen } from '../board/hall-screen';
  import { getJuryContest } from '../jury-contest.svelte';
  import ClockChange from '../overview/ClockChange.svelte';
  import { t as overviewText } from '../overview/text';
  import { revealedBy } from '../disclosure';
  import ChecklistItem from '../components/ChecklistItem.svelte';
  import { common } from '../text';
  import Exports from './Exports.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const { phase, last_phase, is_frozen, finalized } = $derived(contest.view);
  const hasEnded = $derived(last_phase === 'ended');
  const overview = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/overview', contest.requestOptions)),
    ['contests', 'rejudges', 'submissions'],
  );
  live.on('submission', overview.invalidate);
  live.on('clarification', overview.invalidate);
  let isThawing = $state(false);

  const finalize = () =>
    confirmThen({ title: t.finalizeTitle, body: t.finalizeBody, action: t.finalizeAction }, () =>
      unwrap(api.PUT('/api/v1/contests/{contest}/final', contest.requestOptions)),
    );
  async function reopen() {
    const body = `${t.reopenBody} ${await revealedBy(contest, { action: 'reopen' })}`.trim();
    confirmThen({ title: t.reopenTitle, body, action: t.reopen }, () =>
      unwrap(api.DELETE('/api/v1/contests/{contest}/final', contest.requestOptions)),
    );
  }
</script>

<Page title={common.sections.results}>
  <div class="columns halves">
    <Loaded resource={overview}>
      {#snippet children({ obstacles })}
        <Card title={t.steps} flush>
          <ol class="plain divided">
            <ChecklistItem
              number={1}
              title={t.settle}
              hint={obstacles.join(' ') || t.settled}
              isDone={obstacles.length === 0}
            />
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
                    onclick={() => (isThawing = true)}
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
                    onclick={finalize}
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
    <Exports />
  </div>
</Page>

{#if isThawing}<ClockChange kind="thaw" onclose={() => (isThawing = false)} />{/if}

<style>
  .halves {
    --column: 28rem;
  }
</style>
