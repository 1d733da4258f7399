<!-- A rejudge's state as a badge. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge } from '$lib/components';
  import { LoaderCircle } from '$lib/icons';
  import { t } from './text';

  let { rejudge }: { rejudge: Api['RejudgeView'] } = $props();

  const { state: stage, pending, total } = $derived(rejudge);
  const tones = {
    open: 'accent',
    applied: 'good',
    discarded: 'neutral',
    undone: 'neutral',
  } as const;
</script>

{#if stage === 'open' && pending > 0}
  <Badge tone="info" icon={LoaderCircle} spins>{t.judging(total - pending, total)}</Badge>
{:else}
  <Badge tone={tones[stage]}>{t.states[stage]}</Badge>
{/if}
