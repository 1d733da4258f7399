<!-- A question with its answers and a form for answering, or an announcement. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Button, Checkbox, Form, Notice, TextField } from '$lib/components';
  import { formatTimeOfDay } from '$lib/format';
  import { Megaphone, MessagesSquare } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import Claim from '../components/Claim.svelte';
  import { t } from './text';

  let { message }: { message: Api['Clarification'] } = $props();

  const contest = getJuryContest();
  const answers = $derived(
    contest.clarifications.value?.filter((it) => it.reply_to === message.number) ?? [],
  );
  const title = $derived(
    message.from_team ? t.question(contest.teamName(message.from_team)) : route(message),
  );
  const isOpen = $derived(message.from_team && !message.is_answered);

  let text = $state('');
  let isForAll = $state(false);

  function route({ handler, to_team, to_group }: Api['Clarification']): string {
    return t.sentTo(
      handler ?? '',
      to_team ? contest.teamName(to_team) : (to_group ?? t.everyone.toLowerCase()),
    );
  }

  function handle(is_claimed: boolean, is_done: boolean) {
    const params = { path: { contest: contest.id, number: message.number } };
    return unwrap(
      api.PUT('/api/v1/contests/{contest}/clarifications/{number}', {
        params,
        body: { is_claimed, is_done },
      }),
    );
  }

  function answer() {
    const body = { text, reply_to: message.number, to_team: isForAll ? null : message.from_team };
    return unwrap(
      api.POST('/api/v1/contests/{contest}/clarifications', { ...contest.requestOptions, body }),
    );
  }
</script>

<article class="stack tight" aria-label={title}>
  <div class="row">
    <strong class="typed">{title}</strong>
    <span class="muted small figures grow">{formatTimeOfDay(message.at)}</span>
    {#if message.problem}<ProblemName
        problem={contest.problem(message.problem)}
        id={message.problem}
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
      <p class="typed">{reply.text}</p>
    </Notice>
  {/each}
  {#if isOpen}
    <Form action={t.sendAnswer} onsubmit={answer}>
      <div class="stack tight">
        <TextField
          label={t.answer}
          placeholder={t.answer}
          bare
          rows={2}
          required
          bind:value={text}
        />
        <div class="row" role="group" aria-label={t.canned}>
          {#each contest.host.value?.canned_answers ?? [] as canned, index (index)}
            <button type="button" class="button small canned" onclick={() => (text = canned)}>
              <span>{canned}</span>
            </button>
          {/each}
        </div>
      </div>
      <Checkbox label={t.toAll} hint={isForAll ? t.toAllHint : undefined} bind:checked={isForAll} />
      {#snippet buttons()}<Button kind="quiet" onclick={() => handle(true, true)}>
          {t.setAside}
        </Button>{/snippet}
    </Form>
  {:else if message.from_team}
    <p class="row muted small">
      {#if answers.length === 0}{t.wasSetAside}{/if}
      <button class="linked" onclick={() => handle(false, false)}>{t.reopen}</button>
    </p>
  {/if}
</article>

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
