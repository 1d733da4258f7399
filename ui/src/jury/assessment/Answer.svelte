<!-- A dialog that answers an appeal. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Dialog, Notice, Select, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { formatScore } from '$lib/format';
  import { strings } from '$lib/text';
  import { optionsOf } from '../options';
  import { t } from './text';

  let { appeal, onclose }: { appeal: Api['AppealView']; onclose: () => void } = $props();

  const { submission, number, score, text } = untrack(() => appeal);
  const draft = new Draft(`appeal:${submission}:${number}`, {
    decision: 'rejected' as keyof typeof t.appeals.decisions,
    text: '',
  });
  const detail = new Resource(
    () => unwrap(api.GET('/api/v1/submissions/{submission}', { params: { path: { submission } } })),
    ['audit'],
  );
  const now = $derived(detail.value?.breakdown?.score);
  const isUpheld = $derived(draft.value.decision === 'upheld');

  const send = () =>
    unwrap(
      api.POST('/api/v1/submissions/{submission}/appeals/{number}', {
        params: { path: { submission, number } },
        body: { is_upheld: isUpheld, text: draft.value.text },
      }),
    );
</script>

<Dialog title={t.appeals.answerTitle} action={t.appeals.send} {draft} onsubmit={send} {onclose}>
  <p class="typed muted">{text}</p>
  <Select
    label={t.appeals.decision}
    options={optionsOf(t.appeals.decisions)}
    bind:value={draft.value.decision}
  />
  {#if score != null && now !== undefined && now !== score}
    <Notice>{strings.appeals.changed(formatScore(score), formatScore(now))}</Notice>
  {:else if isUpheld && now !== undefined}
    <Notice tone="warn">{t.appeals.unchanged}</Notice>
  {/if}
  <TextField
    label={t.appeals.text}
    hint={t.appeals.textHint}
    rows={4}
    required
    bind:value={draft.value.text}
  />
</Dialog>
