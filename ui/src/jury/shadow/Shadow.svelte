<!-- Shadow mode: how following the other system goes, what is held, and what differs. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen, Empty, Facts } from '$lib/components';
  import { Loaded, Notice, Page } from '$lib/components';
  import type { Tone } from '$lib/design/tone';
  import { Copy } from '$lib/icons';
  import { followResults } from '$lib/results.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import Comparison from './Comparison.svelte';
  import Matches from './Matches.svelte';
  import Source from './Source.svelte';
  import { t } from './text';

  const TONES: Record<Api['ShadowPhase'], Tone> = {
    stopped: 'neutral',
    reading: 'info',
    following: 'good',
    complete: 'good',
    failing: 'bad',
  };

  const contest = getJuryContest();
  const shadow = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/shadow', contest.requestOptions)),
  );
  live.on('changed', ({ topic }) => topic === 'shadow' && shadow.invalidate());
  const report = $derived(shadow.value?.report);
  const isAtHost = $derived(session.user?.is_at_host);
  let open: 'source' | 'matches' | undefined = $state();
  const onclose = () => (open = undefined);

  const stop = () =>
    confirmThen({ title: t.stopTitle, body: t.stopBody, action: t.stop }, () =>
      unwrap(api.DELETE('/api/v1/contests/{contest}/shadow', contest.requestOptions)),
    );
</script>

<Page title={common.sections.shadow} hint={t.hint}>
  {#snippet actions()}
    {#if report}
      {@const isStopped = report.status.phase === 'stopped'}
      <Button onclick={() => (open = 'matches')}>{t.matches}</Button>
      {#if isAtHost}
        <Button onclick={() => (open = 'source')}>{isStopped ? t.resume : t.change}</Button>
      {/if}
      {#if session.isAdmin && !isStopped}<Button onclick={stop}>{t.stop}</Button>{/if}
    {/if}
  {/snippet}
  <Loaded resource={shadow}>
    {#snippet children({ report })}
      {#if report}
        {@const { status, counts } = report}
        <Card title={report.name ?? t.change} hint={report.source.address}>
          {#snippet actions()}<Badge tone={TONES[status.phase]}>
              {t.phases[status.phase]}
            </Badge>{/snippet}
          <Facts
            large
            facts={[
              [t.counts.agreeing, counts.agreeing],
              [t.counts.differing, counts.differing],
              [t.counts.held, counts.held],
              [t.counts.waiting_here, counts.waiting_here],
              [t.counts.waiting_there, counts.waiting_there],
              [t.counts.deleted, counts.deleted > 0 && counts.deleted],
              [t.counts.unexplained, report.unexplained],
            ]}
          />
          {#if status.failure}<Notice tone="bad"><p class="typed">{status.failure}</p></Notice>{/if}
          {#each status.warnings as warning, index (index)}<Notice>{warning}</Notice>{/each}
          {#each report.held as { reason, their_ids } (reason)}
            <Notice tone="warn" title="{t.held(their_ids.length)}. {reason}">
              <p class="small">{t.heldIds(their_ids)}</p>
            </Notice>
          {/each}
        </Card>
        <Comparison {report} />
      {:else}
        <Card flush>
          <Empty icon={Copy} title={t.none} hint={isAtHost ? t.noneHint : common.atHostOnly}>
            {#if isAtHost}
              <Button kind="primary" onclick={() => (open = 'source')}>{t.start}</Button>
            {/if}
          </Empty>
        </Card>
      {/if}
    {/snippet}
  </Loaded>
</Page>

{#if open === 'source'}
  <Source source={report?.source} {onclose} />
{:else if open === 'matches' && report}
  <Matches {report} {onclose} />
{/if}
