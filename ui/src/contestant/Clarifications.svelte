<!-- The team's questions, the jury's messages, and a form for asking. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { contestTime, ownClock } from '$lib/clock/schedule';
  import {
    Badge,
    Card,
    Empty,
    Form,
    Loaded,
    Notice,
    Page,
    Select,
    TextField,
    toast,
  } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { formatSpan } from '$lib/format';
  import { Megaphone, MessagesSquare } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { subjectOf, subjectOptions } from '$lib/subjects';
  import Message from './news/Message.svelte';
  import { whenRead } from './news/presence.svelte';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  const contest = getTeamContest();
  const draft = new Draft(`question ${contest.id}`, { text: '', problem: null as string | null });

  const all = $derived(contest.clarifications.value ?? []);
  const answersTo = (question: Api['Clarification']) =>
    all.filter((it) => it.reply_to === question.number);
  const lastIn = (thread: Api['Clarification']) => (answersTo(thread).at(-1) ?? thread).number;
  /**
   * The questions and announcements, latest first. A public answer to another team's question is
   * listed alone, and carries that question's text.
   */
  const threads = $derived(
    all
      .filter((it) => !all.some((other) => other.number === it.reply_to))
      .sort((a, b) => lastIn(b) - lastIn(a)),
  );

  whenRead(
    () => !!contest.clarifications.value,
    () => contest.news.readMessages(),
  );

  function when(at: number): string {
    const time = contestTime(ownClock(contest.view).schedule, at);
    return time > 0 ? formatSpan(time) : t.clarifications.early;
  }

  async function ask() {
    await unwrap(
      api.POST('/api/v1/contests/{contest}/clarifications', {
        ...contest.requestOptions,
        body: { text: draft.value.text, ...subjectOf(draft.value.problem) },
      }),
    );
    toast(t.clarifications.sent);
    void contest.clarifications.refresh();
  }
</script>

<Page title={t.clarifications.title}>
  <div class="sided">
    <Loaded resource={contest.clarifications}>
      <Card flush>
        {#if threads.length > 0}
          <ul class="plain divided">
            {#each threads as message (message.number)}
              {@const answers = answersTo(message)}
              <li class="stack tight">
                <div class="row">
                  {#if message.from_team}
                    <Badge>{t.clarifications.question}</Badge>
                  {:else}
                    <Badge tone="accent" icon={Megaphone}>
                      {message.to_team ? t.clarifications.message : t.clarifications.announcement}
                    </Badge>
                  {/if}
                  <span class="grow">
                    {#if message.problem}<ProblemName
                        problem={contest.problem(message.problem)}
                      />{:else if message.category}<bdi>{message.category}</bdi>{/if}
                  </span>
                  <span class="muted small figures">{when(message.at)}</span>
                </div>
                <Message {message} />
                {#each answers as answer (answer.number)}
                  <Notice tone="accent" icon={MessagesSquare} title={t.clarifications.answer}>
                    <p class="typed">{answer.text}</p>
                  </Notice>
                {/each}
                {#if message.from_team && answers.length === 0}
                  <p class="muted small">
                    {message.is_answered ? t.clarifications.closed : t.clarifications.waiting}
                  </p>
                {/if}
              </li>
            {/each}
          </ul>
        {:else}
          <Empty
            icon={MessagesSquare}
            title={t.clarifications.none}
            hint={t.clarifications.noneHint}
          />
        {/if}
      </Card>
    </Loaded>
    <Card title={t.clarifications.ask} hint={t.clarifications.askHint}>
      <Form action={t.clarifications.send} {draft} onsubmit={ask}>
        <Select
          label={t.clarifications.about}
          options={subjectOptions(t.clarifications.general, contest)}
          bind:value={draft.value.problem}
        />
        <TextField
          label={t.clarifications.question}
          rows={5}
          required
          bind:value={draft.value.text}
        />
      </Form>
    </Card>
  </div>
</Page>
