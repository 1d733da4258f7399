<!-- How far the judging of the collected solutions is. Stopping it pauses the event's judging. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Progress } from '$lib/components';
  import { Pause, Play } from '$lib/icons';
  import { followGrader } from '../judging/status.svelte';
  import { t } from './text';

  let { report }: { report: Api['CollectionReport'] } = $props();

  const grader = followGrader();
  const isPaused = $derived(grader.value?.is_paused ?? false);
  const done = $derived(report.solutions - report.waiting);
  const label = $derived((isPaused ? t.stopped : t.judged)(done, report.solutions));
</script>

<Card>
  <div class="row">
    <div class="stack tight grow">
      <p><strong>{label}</strong> <span class="muted small">{t.stopHint}</span></p>
      <Progress {label} {done} total={report.solutions} />
    </div>
    <Button
      kind={isPaused ? 'primary' : 'plain'}
      icon={isPaused ? Play : Pause}
      onclick={() => unwrap(api.PUT('/api/v1/grader', { body: { is_paused: !isPaused } }))}
    >
      {isPaused ? t.resume : t.stop}
    </Button>
  </div>
</Card>
