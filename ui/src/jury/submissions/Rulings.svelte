<!-- The buttons with which a judge rules on a submission or rejudges it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, confirmThen } from '$lib/components';
  import { RefreshCw } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import NewRejudge from '../rejudges/NewRejudge.svelte';
  import Ignore from './Ignore.svelte';
  import { isFault } from './list.svelte';
  import Override from './Override.svelte';
  import { baseOf, rule } from './ruling';
  import { t } from './text';

  let { submission }: { submission: Api['SubmissionView'] } = $props();

  const contest = getJuryContest();
  const { id, stage, standing, jury, verdict } = $derived(submission);

  let open: 'rejudge' | 'override' | 'ignore' | undefined = $state();
  const onclose = () => (open = undefined);
  const send = (ruling: Api['Ruling']) => rule(id, ruling, baseOf(submission));

  function admit() {
    const base = baseOf(submission);
    const toggle = () => rule(id, { action: 'admit', is_admitted: !base.is_admitted }, base);
    if (!jury?.is_trial || base.is_admitted) return toggle();
    confirmThen(
      { title: t.admitTrialTitle, body: t.admitTrial, action: t.admit, danger: true },
      toggle,
    );
  }
</script>

{#if stage !== 'judged' && stage !== 'cancelled'}
  <Button onclick={() => send({ action: 'move_to_front' })}>{t.front}</Button>
  <Button onclick={() => send({ action: 'cancel' })}>{t.cancel}</Button>
{:else if stage === 'cancelled' || isFault(verdict)}
  <Button onclick={() => send({ action: 'enqueue' })}>{t.enqueue}</Button>
{/if}
{#if !contest.view.finalized}
  {#if standing === 'late' || standing === 'practice' || jury?.is_admitted}
    <Button onclick={admit}>{jury?.is_admitted ? t.unadmit : t.admit}</Button>
  {/if}
  {#if jury?.ignored}
    <Button onclick={() => send({ action: 'count' })}>{t.count}</Button>
  {:else}
    <Button onclick={() => (open = 'ignore')}>{t.ignore}</Button>
  {/if}
  <Button onclick={() => (open = 'override')}>{t.override}</Button>
  <Button
    kind="primary"
    icon={RefreshCw}
    disabled={stage !== 'judged' || !!jury?.rejudge}
    onclick={() => (open = 'rejudge')}
  >
    {t.rejudge}
  </Button>
{/if}

{#if open === 'rejudge'}
  <NewRejudge selection={{ submissions: [id] }} ruling={jury?.judgement?.overridden} {onclose} />
{:else if open === 'override'}
  <Override {submission} {onclose} />
{:else if open === 'ignore'}
  <Ignore {submission} {onclose} />
{/if}
