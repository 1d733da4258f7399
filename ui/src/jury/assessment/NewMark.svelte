<!-- A dialog that adds a mark to a submission. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Dialog, NumberField, Select, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  interface Props {
    detail: Api['SubmissionDetail'];
    /** The line that was clicked. */
    at: { file: number; line: number | null };
    onclose: () => void;
  }

  let { detail, at, onclose }: Props = $props();

  const contest = getJuryContest();
  const [submission, { file, line }] = untrack(() => [detail.submission.id, at] as const);
  const draft = new Draft(`mark:${submission}:${file}:${line}`, {
    text: '',
    points: null as number | null,
    file,
    from: line,
    to: line,
  });
  const mark = $derived(draft.value);
  const most = $derived(detail.breakdown?.max_score);

  function send() {
    const { text, points, file } = mark;
    const from = mark.from ?? mark.to;
    const lines = from == null ? null : { file, from, to: mark.to ?? from };
    return unwrap(
      api.POST('/api/v1/submissions/{submission}/marks', {
        params: { path: { submission } },
        body: { text, points: points ?? 0, lines },
      }),
    );
  }
</script>

<Dialog title={t.marks.add} action={t.marks.save} {draft} onsubmit={send} {onclose}>
  <TextField
    label={t.marks.text}
    hint={t.marks.textHint}
    rows={3}
    required
    bind:value={mark.text}
  />
  {#if contest.isScored}
    <NumberField
      label={t.marks.points}
      hint={t.marks.pointsHint}
      min={most && -most}
      max={most}
      fractions
      optional
      bind:value={mark.points}
    />
  {/if}
  {#if detail.files.length > 1}
    <Select
      label={t.marks.file}
      options={detail.files.map((it, index) => [index, it.name] as const)}
      bind:value={mark.file}
    />
  {/if}
  <div class="columns lines">
    <NumberField label={t.marks.from} min={1} optional bind:value={mark.from} />
    <NumberField label={t.marks.to} min={mark.from ?? 1} optional bind:value={mark.to} />
  </div>
</Dialog>

<style>
  .lines {
    --column: 8rem;
  }
</style>
