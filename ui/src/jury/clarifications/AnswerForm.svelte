<!-- The form for answering a question. It asks before it adds to a colleague's answer. -->
<script lang="ts" module>
  import type { Api } from '$lib/api/types';
  import { Draft } from '$lib/draft.svelte';

  interface Answer {
    text: string;
    isForOthers: boolean;
    /** Unset for everyone. */
    group: string | null;
    /** The question, as the other teams will read it. */
    question: string;
  }

  export const answerDraft = ({ number, text }: Api['Clarification']) =>
    new Draft<Answer>(`answer:${number}`, {
      text: '',
      isForOthers: false,
      group: null,
      question: text,
    });
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { api, isConflict, unwrap } from '$lib/api/client';
  import { Checkbox, confirmOrCancel, Form, Notice, Select, TextField } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  interface Props {
    question: Api['Clarification'];
    answers: Api['Clarification'][];
    draft: Draft<Answer>;
    buttons: Snippet;
  }

  let { question, answers, draft, buttons }: Props = $props();

  const contest = getJuryContest();
  const groups = $derived(
    contest.teams.value?.find((it) => it.team.id === question.from_team)?.team.groups ?? [],
  );
  let isSending = $state(false);

  async function send() {
    const { text, isForOthers, group } = draft.value;
    const [answers_seen, latest] = [answers.length, answers.at(-1)];
    if (question.is_answered && latest)
      await confirmOrCancel({
        title: t.againTitle,
        body: t.againBody(latest.handler ?? '', latest.text, text),
        action: t.again,
        danger: true,
      });
    const audience = isForOthers
      ? { to_group: group, question: draft.value.question.trim() || null }
      : { to_team: question.from_team };
    const body = { text, reply_to: question.number, answers_seen, ...audience };
    isSending = true;
    try {
      await unwrap(
        api.POST('/api/v1/contests/{contest}/clarifications', { ...contest.requestOptions, body }),
      );
    } catch (error) {
      if (isConflict(error)) await contest.clarifications.refresh();
      throw error;
    } finally {
      isSending = false;
    }
  }
</script>

<Form action={t.sendAnswer} {draft} onsubmit={send} {buttons}>
  <div class="stack tight">
    <TextField
      label={t.answer}
      placeholder={t.answer}
      bare
      rows={2}
      required
      bind:value={draft.value.text}
    />
    <div class="row" role="group" aria-label={t.canned}>
      {#each contest.host.value?.canned_answers ?? [] as canned, index (index)}
        <button
          type="button"
          class="button small canned"
          onclick={() => (draft.value.text = canned)}
        >
          <span>{canned}</span>
        </button>
      {/each}
    </div>
  </div>
  <Checkbox label={t.toAll} bind:checked={draft.value.isForOthers} />
  {#if draft.value.isForOthers}
    {#if groups.length > 0}
      <Select
        label={t.answerTo}
        options={[[null, t.everyone], ...groups.map((it) => [it, t.group(it)] as const)]}
        bind:value={draft.value.group}
      />
    {/if}
    <TextField
      label={t.shownQuestion}
      hint={t.shownQuestionHint}
      rows={2}
      bind:value={draft.value.question}
    />
  {/if}
  {#if question.is_answered && !isSending}
    <Notice tone="warn">{t.overtaken(question.handler ?? '', answers.length > 0)}</Notice>
  {/if}
</Form>

<style>
  .canned {
    max-width: 100%;
    font-weight: 400;

    span {
      overflow: hidden;
      text-overflow: ellipsis;
    }
  }
</style>
