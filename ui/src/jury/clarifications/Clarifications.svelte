<!-- The teams' questions, earlier messages, and a form for announcements. -->
<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import {
    Card,
    Choices,
    Empty,
    Form,
    Loaded,
    Notice,
    Page,
    Select,
    SteadyList,
    TextField,
    toast,
  } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { MessagesSquare } from '$lib/icons';
  import { keyOf, subjectOf, subjectOptions, type SubjectKey } from '$lib/subjects';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';
  import Thread from './Thread.svelte';

  const contest = getJuryContest();
  /** A question stays among the open ones while an answer to it is being typed. */
  const drafted = new SvelteSet<number>();
  const subjects = $derived(subjectOptions(t.general, contest));
  const filter = $state({ subjects: [] as SubjectKey[], team: '' });
  const isWanted = (it: Api['Clarification']) =>
    (filter.subjects.length === 0 || filter.subjects.includes(keyOf(it))) &&
    (!filter.team || filter.team === (it.from_team ?? it.to_team));
  const all = $derived(contest.clarifications.value?.filter((it) => it.reply_to == null) ?? []);
  const threads = $derived(all.filter(isWanted));
  const isOpen = (it: Api['Clarification']) =>
    it.from_team && (!it.is_answered || drafted.has(it.number));
  const audiences = $derived([
    ['', t.everyone] as const,
    ...contest.groups.map((name) => [`g${name}`, t.group(name)] as const),
    ...contest.teamOptions.map(([id, name]) => [`t${id}`, name] as const),
  ]);

  const draft = new Draft(`message:${contest.id}`, {
    /** Empty for everyone, `g` and a group's name, or `t` and a team's id. */
    audience: '',
    problem: null as string | null,
    text: '',
  });

  async function send() {
    const { audience, problem, text } = draft.value;
    const named = (kind: string) => (audience.startsWith(kind) ? audience.slice(1) : null);
    const body = { text, ...subjectOf(problem), to_group: named('g'), to_team: named('t') };
    await unwrap(
      api.POST('/api/v1/contests/{contest}/clarifications', { ...contest.requestOptions, body }),
    );
    toast(t.sent);
  }
</script>

{#snippet row(message: Api['Clarification'])}
  <Thread {message} ondraft={(hasDraft) => drafted[hasDraft ? 'add' : 'delete'](message.number)} />
{/snippet}

<Page title={common.sections.clarifications}>
  <div class="sided">
    <div class="stack">
      <Loaded resource={contest.clarifications}>
        {@const earlier = threads.filter((it) => !isOpen(it)).reverse()}
        {#if threads.length < all.length}
          <Notice tone="warn">{t.filteredOut(all.length - threads.length)}</Notice>
        {/if}
        <Card title={t.open} flush>
          <SteadyList items={threads.filter(isOpen)} key={(it) => it.number} {row}>
            {#snippet empty()}
              <Empty icon={MessagesSquare} title={t.noneOpen} hint={t.noneOpenHint} />
            {/snippet}
          </SteadyList>
        </Card>
        {#if earlier.length > 0}
          <Card title={t.earlier} flush>
            <SteadyList items={earlier} key={(it) => it.number} {row} />
          </Card>
        {/if}
      </Loaded>
    </div>
    <div class="stack">
      <Card title={t.announce} hint={t.announceHint}>
        <Form action={t.send} {draft} onsubmit={send}>
          <Select label={t.to} options={audiences} bind:value={draft.value.audience} />
          <Select label={t.about} options={subjects} bind:value={draft.value.problem} />
          <TextField label={t.message} rows={5} required bind:value={draft.value.text} />
        </Form>
      </Card>
      {#if all.length > 0}
        <details>
          <summary>{t.filter}</summary>
          <div class="stack">
            <Choices label={t.onlyAbout} options={subjects} bind:chosen={filter.subjects} />
            <Select
              label={t.onlyOf}
              options={[['', t.anyTeam], ...contest.teamOptions]}
              bind:value={filter.team}
            />
          </div>
        </details>
      {/if}
    </div>
  </div>
</Page>
