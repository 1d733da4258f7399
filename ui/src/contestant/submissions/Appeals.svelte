<!-- The team's appeals against one submission, and the form for a new one. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Dialog, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import Appeal from '$lib/report/Appeal.svelte';
  import { strings } from '$lib/text';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';

  let { detail }: { detail: Api['SubmissionDetail'] } = $props();

  const contest = getTeamContest();
  const submission = untrack(() => detail.submission.id);
  const draft = new Draft(`appeal:${submission}`, { text: '' });
  const canAppeal = $derived(
    contest.view.after_end.takes_appeals && detail.submission.appeal !== 'open',
  );
  let isOpen = $state(false);

  const send = () =>
    unwrap(
      api.POST('/api/v1/submissions/{submission}/appeals', {
        params: { path: { submission } },
        body: draft.value,
      }),
    );
</script>

{#if canAppeal || detail.appeals.length > 0}
  <Card title={strings.appeals.title}>
    {#snippet actions()}
      {#if canAppeal}<Button small onclick={() => (isOpen = true)}>{t.appeals.start}</Button>{/if}
    {/snippet}
    {#each detail.appeals as appeal (appeal.number)}
      <Appeal {appeal} />
    {:else}
      <p class="muted">{t.appeals.hint}</p>
    {/each}
  </Card>
{/if}

{#if isOpen}
  <Dialog
    title={t.appeals.start}
    action={t.appeals.send}
    {draft}
    onsubmit={send}
    onclose={() => (isOpen = false)}
  >
    <TextField
      label={t.appeals.reason}
      hint={t.appeals.reasonHint}
      rows={5}
      required
      bind:value={draft.value.text}
    />
  </Dialog>
{/if}
