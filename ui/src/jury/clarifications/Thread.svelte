<!-- A question with its answers and a form for answering, or an announcement. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Dialog, Notice, Select } from '$lib/components';
  import { contestTime } from '$lib/clock/schedule';
  import { formatSpan, formatTimeOfDay } from '$lib/format';
  import { Megaphone, MessagesSquare, Pencil } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { keyOf, subjectOf, subjectOptions, type SubjectKey } from '$lib/subjects';
  import { getJuryContest } from '../jury-contest.svelte';
  import Claim from '../components/Claim.svelte';
  import AnswerForm, { answerDraft } from './AnswerForm.svelte';
  import { t } from './text';

  interface Props {
    message: Api['Clarification'];
    /** Tells whether the judge has typed an answer and not sent it. */
    ondraft: (hasDraft: boolean) => void;
  }

  let { message, ondraft }: Props = $props();

  const contest = getJuryContest();
  // svelte-ignore state_referenced_locally (a thread never changes its message)
  const draft = answerDraft(message);
  const answers = $derived(
    contest.clarifications.value?.filter((it) => it.reply_to === message.number) ?? [],
  );
  const title = $derived(
    message.from_team ? t.question(contest.teamName(message.from_team)) : route(message),
  );
  const isOpen = $derived(message.from_team && !message.is_answered);
  const hasDraft = $derived(draft.value.text !== '');
  $effect(() => ondraft(hasDraft));
  const elapsed = $derived(contestTime(contest.view.schedule, message.at));
  const params = $derived({ path: { contest: contest.id, number: message.number } });
  let refiling: { key: SubjectKey } | undefined = $state();

  function route({ handler, to_team, to_group }: Api['Clarification']): string {
    return t.sentTo(
      handler ?? '',
      to_team ? contest.teamName(to_team) : (to_group ?? t.everyone.toLowerCase()),
    );
  }

  function refile(key: SubjectKey) {
    const request = { params, body: subjectOf(key) };
    return unwrap(api.PUT('/api/v1/contests/{contest}/clarifications/{number}/subject', request));
  }

  function handle(is_claimed: boolean, is_done: boolean) {
    const base = { handler: message.handler, is_done: message.is_answered };
    return unwrap(
      api.PUT('/api/v1/contests/{contest}/clarifications/{number}', {
        params,
        body: { is_claimed, is_done, base },
      }),
    );
  }

  async function setAside() {
    await handle(true, true);
    draft.discard();
  }
</script>

<article class="stack tight" aria-label={title}>
  <div class="row">
    <strong class="typed">{title}</strong>
    <span class="muted small figures grow">
      {formatTimeOfDay(message.at)}{elapsed > 0 ? ` · ${formatSpan(elapsed)}` : ''}
    </span>
    {#if message.problem}<ProblemName
        problem={contest.problem(message.problem)}
        id={message.problem}
      />{:else if message.category}<Badge>{message.category}</Badge>{/if}
    {#if message.from_team}<Button
        kind="quiet"
        small
        icon={Pencil}
        label={t.refile}
        onclick={() => (refiling = { key: keyOf(message) })}
      />{/if}
    {#if isOpen}<Claim
        handler={message.handler}
        subject={title}
        onclaim={(isClaimed) => handle(isClaimed, false)}
      />{/if}
  </div>
  <p class="typed">{message.text}</p>
  {#each answers as reply (reply.number)}
    <Notice tone="accent" icon={reply.to_team ? MessagesSquare : Megaphone} title={route(reply)}>
      {#if reply.question}<p class="typed muted">{t.quoted(reply.question)}</p>{/if}
      <p class="typed">{reply.text}</p>
    </Notice>
  {/each}
  {#if isOpen || hasDraft}
    <AnswerForm question={message} {answers} {draft}>
      {#snippet buttons()}
        {#if isOpen}
          <Button kind="quiet" onclick={setAside}>{t.setAside}</Button>
        {:else}
          <Button kind="quiet" onclick={draft.discard}>{t.discard}</Button>
        {/if}
      {/snippet}
    </AnswerForm>
  {:else if message.from_team}
    <p class="row muted small">
      {#if answers.length === 0}{t.wasSetAside}{/if}
      <Button kind="quiet" small onclick={() => handle(false, false)}>{t.reopen}</Button>
    </p>
  {/if}
</article>

{#if refiling}
  <Dialog
    title={t.refile}
    onsubmit={() => refiling && refile(refiling.key)}
    onclose={() => (refiling = undefined)}
  >
    <Select
      label={t.subject}
      options={subjectOptions(t.general, contest)}
      bind:value={refiling.key}
    />
  </Dialog>
{/if}
