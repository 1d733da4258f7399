<!-- The team's tokens for one problem and, with a submission, the button that uses one on it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { contestTime, ownClock } from '$lib/clock/schedule';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Button, confirmThen } from '$lib/components';
  import { formatSpan, SECOND } from '$lib/format';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';

  let { stock, submission }: { stock: Api['TokenStock']; submission?: string } = $props();

  const contest = getTeamContest();
  const elapsed = $derived(contestTime(ownClock(contest.view).schedule, serverClock.now));
  const until = (time: number | null | undefined) =>
    time == null ? undefined : Math.ceil((time - elapsed) / SECOND) * SECOND;
  const [toGain, toUse = 0] = $derived([until(stock.next_gain), until(stock.usable_from)]);
  const isStale = $derived(toGain !== undefined && toGain <= 0);

  // No message tells of a token that time has brought.
  $effect(() => {
    if (isStale && stock) contest.rations.invalidate();
  });

  const use = (submission: string) =>
    confirmThen(
      {
        title: t.rations.confirm,
        body: t.rations.confirmHint(stock.left - 1),
        action: t.rations.use,
      },
      async () => {
        await unwrap(
          api.PUT('/api/v1/submissions/{submission}/token', { params: { path: { submission } } }),
        );
        await Resource.refreshAll();
      },
    );
</script>

<div class="row">
  {#if submission}
    <Button kind="primary" disabled={stock.left === 0 || toUse > 0} onclick={() => use(submission)}>
      {t.rations.use}
    </Button>
  {/if}
  <p class="muted small figures">
    {t.rations.tokens(stock.left)}
    {#if toUse > 0 && stock.left > 0}
      {t.rations.wait(formatSpan(toUse))}
    {:else if toGain !== undefined && toGain > 0}
      {t.rations.more(formatSpan(toGain))}
    {/if}
    {#if !submission && stock.left > 0}{t.rations.how}{/if}
  </p>
</div>
