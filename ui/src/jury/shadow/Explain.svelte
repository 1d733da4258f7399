<!-- A dialog that marks differences as explained. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { Dialog, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { explain } from './explanations';
  import { t } from './text';

  let { keys, onclose }: { keys: string[]; onclose: () => void } = $props();

  const contest = getJuryContest();
  const draft = new Draft(`explain:${contest.id}:${untrack(() => keys[0])}`, { reason: '' });
</script>

<Dialog
  title={t.explainTitle(keys.length)}
  action={t.explainAction}
  {draft}
  onsubmit={() => explain(contest, keys, draft.value.reason)}
  {onclose}
>
  {#if keys.length === 1}<p class="typed">{keys[0]}.</p>{/if}
  <TextField label={common.reason} hint={t.reasonHint} required bind:value={draft.value.reason} />
</Dialog>
