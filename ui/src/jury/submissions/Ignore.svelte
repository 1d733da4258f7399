<!-- A dialog that leaves a submission off the scoreboard. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Api } from '$lib/api/types';
  import { TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { common } from '../text';
  import RulingDialog from './RulingDialog.svelte';
  import { t } from './text';

  let { submission, onclose }: { submission: Api['SubmissionView']; onclose: () => void } =
    $props();

  const draft = new Draft(`ignore:${untrack(() => submission.id)}`, { reason: '' });
</script>

<RulingDialog
  {submission}
  title={t.ignoreTitle}
  action={t.ignoreAction}
  danger
  {draft}
  ruling={{ action: 'ignore', reason: draft.value.reason }}
  summary={t.ignoredFor(draft.value.reason)}
  {onclose}
>
  <TextField label={common.reason} hint={t.reasonHint} required bind:value={draft.value.reason} />
</RulingDialog>
