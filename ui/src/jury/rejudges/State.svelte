<!-- A rejudge's state as a badge. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge } from '$lib/components';
  import { LoaderCircle } from '$lib/icons';
  import { t } from './text';

  let { rejudge }: { rejudge: Api['RejudgeView'] } = $props();

  const { state: stage, readiness, pending, total } = $derived(rejudge);
</script>

{#if readiness === 'judging'}
  <Badge tone="info" icon={LoaderCircle} spins>{t.judging(total - pending, total)}</Badge>
{:else if readiness}
  <Badge tone={readiness === 'ready' ? 'accent' : 'warn'}>{t.readiness[readiness]}</Badge>
{:else if stage !== 'open'}
  <Badge tone={stage === 'applied' ? 'good' : 'neutral'}>{t.states[stage]}</Badge>
{/if}
