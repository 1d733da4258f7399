<!-- The buttons with which a judge rules on a submission or rejudges it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, confirmThen, Dialog, TextField } from '$lib/components';
  import { RefreshCw } from '$lib/icons';
  import NewRejudge from '../rejudges/NewRejudge.svelte';
  import { common } from '../text';
  import { isFault, rule } from './list.svelte';
  import Override from './Override.svelte';
  import { t } from './text';

  let { detail }: { detail: Api['SubmissionDetail'] } = $props();

  const { id, stage, standing, jury, verdict: given } = $derived(detail.submission);

  let open: 'rejudge' | 'override' | 'ignore' | undefined = $state();
  let reason = $state('');
  const onclose = () => (open = undefined);

  function admit() {
    const send = () => rule(id, { action: 'admit', is_admitted: !jury?.is_admitted });
    if (!jury?.is_trial || jury.is_admitted) return send();
    confirmThen(
      { title: t.admitTrialTitle, body: t.admitTrial, action: t.admit, danger: true },
      send,
    );
  }
</script>

{#if stage !== 'judged' && stage !== 'cancelled'}
  <Button onclick={() => rule(id, { action: 'move_to_front' })}>{t.front}</Button>
  <Button onclick={() => rule(id, { action: 'cancel' })}>{t.cancel}</Button>
{:else if stage === 'cancelled' || isFault(given)}
  <Button onclick={() => rule(id, { action: 'enqueue' })}>{t.enqueue}</Button>
{/if}
{#if standing === 'late' || standing === 'practice' || jury?.is_admitted}
  <Button onclick={admit}>
    {jury?.is_admitted ? t.unadmit : t.admit}
  </Button>
{/if}
{#if jury?.ignored}
  <Button onclick={() => rule(id, { action: 'count' })}>{t.count}</Button>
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

{#if open === 'rejudge'}
  <NewRejudge selection={{ submissions: [id] }} isRuled={!!jury?.judgement?.overridden} {onclose} />
{:else if open === 'override'}
  <Override submission={detail.submission} {onclose} />
{:else if open === 'ignore'}
  <Dialog
    title={t.ignoreTitle}
    action={t.ignoreAction}
    danger
    onsubmit={() => rule(id, { action: 'ignore', reason })}
    {onclose}
  >
    <TextField label={common.reason} hint={t.reasonHint} required bind:value={reason} />
  </Dialog>
{/if}
