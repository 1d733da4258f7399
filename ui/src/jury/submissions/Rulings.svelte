<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Dialog, NumberField, Select, TextField } from '$lib/components';
  import { RefreshCw } from '$lib/icons';
  import { words } from '$lib/text';
  import { getDesk } from '../desk.svelte';
  import { optionsOf } from '../parts/options';
  import NewRejudge from '../rejudges/NewRejudge.svelte';
  import { common } from '../text';
  import { rule } from './list.svelte';
  import { t } from './text';

  let { detail }: { detail: Api['SubmissionDetail'] } = $props();

  const desk = getDesk();
  const { id, stage, standing, jury, verdict: given } = $derived(detail.submission);
  const isFault = (verdict: unknown) => verdict === 'JE' || verdict === 'VE';
  const verdicts = optionsOf(words.verdicts).filter(([it]) => !isFault(it));

  let open: 'rejudge' | 'override' | 'ignore' | undefined = $state();
  let verdict: Api['Verdict'] = $state('AC');
  let score: number | null | undefined = $state();
  let reason = $state('');
  const onclose = () => (open = undefined);
</script>

{#if stage !== 'judged' && stage !== 'cancelled'}
  <Button onclick={() => rule(id, { action: 'move_to_front' })}>{t.front}</Button>
  <Button onclick={() => rule(id, { action: 'cancel' })}>{t.cancel}</Button>
{:else if stage === 'cancelled' || isFault(given)}
  <Button onclick={() => rule(id, { action: 'enqueue' })}>{t.enqueue}</Button>
{/if}
{#if standing === 'late' || jury?.is_admitted}
  <Button onclick={() => rule(id, { action: 'admit', is_admitted: !jury?.is_admitted })}>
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
  <NewRejudge selection={{ submissions: [id], includes_overridden: true }} {onclose} />
{:else if open === 'override'}
  <Dialog
    title={t.overrideTitle}
    action={t.overrideAction}
    onsubmit={() => rule(id, { action: 'override', verdict, score, reason })}
    {onclose}
  >
    <Select label={words.report.verdict} options={verdicts} bind:value={verdict} />
    {#if desk.isScored}<NumberField
        label={words.board.score}
        hint={t.scoreHint}
        min={0}
        fractions
        optional
        bind:value={score}
      />{/if}
    <TextField label={common.reason} hint={t.reasonHint} required bind:value={reason} />
  </Dialog>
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
