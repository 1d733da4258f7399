<!-- A dialog that creates a problem from a statement and one sample. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Dialog, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { go } from '$lib/router.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { storeText } from '../problem/blobs';
  import { common } from '../text';
  import { t } from './text';

  let { onclose }: { onclose: () => void } = $props();

  const contest = getJuryContest();
  const draft = new Draft(`new problem:${contest.id}`, {
    name: '',
    statement: '',
    input: '',
    answer: '',
  });

  async function create() {
    const [text, input, answer] = await Promise.all([
      storeText(draft.value.statement),
      storeText(draft.value.input),
      storeText(draft.value.answer),
    ]);
    const edits: Api['ProblemEdit'][] = [{ kind: 'add_test', input, answer, is_sample: true }];
    if (draft.value.statement.trim())
      edits.push({ kind: 'statement_text', language: 'en', markup: 'markdown', text });
    const { problem } = await unwrap(
      api.POST('/api/v1/contests/{contest}/new-problem', {
        ...contest.requestOptions,
        body: { name: draft.value.name, edits },
      }),
    );
    await contest.problems.refresh();
    go(`${juryLink('problems', problem)}?tab=tests`);
  }
</script>

<Dialog title={t.create} wide {draft} action={t.createAction} onsubmit={create} {onclose}>
  <TextField label={common.name} required maxlength={200} bind:value={draft.value.name} />
  <TextField
    label={t.statement}
    hint={t.statementHint}
    rows={8}
    bind:value={draft.value.statement}
  />
  <div class="columns">
    <TextField label={t.sampleInput} rows={4} literal bind:value={draft.value.input} />
    <TextField label={t.sampleAnswer} rows={4} literal required bind:value={draft.value.answer} />
  </div>
  <p class="muted">{t.createHint}</p>
</Dialog>
