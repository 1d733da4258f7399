<!-- The teams' questions, earlier messages, and a form for announcements. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Card, Empty, Form, Loaded, Page, Select, TextField, toast } from '$lib/components';
  import { MessagesSquare } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';
  import Thread from './Thread.svelte';

  const contest = getJuryContest();
  const earlier = $derived(
    (contest.clarifications.value ?? [])
      .filter((it) => (it.from_team ? it.is_answered : it.reply_to == null))
      .reverse(),
  );
  const audiences = $derived([
    ['', t.everyone] as const,
    ...contest.groups.map((name) => [`g${name}`, t.group(name)] as const),
    ...contest.teamOptions.map(([id, name]) => [`t${id}`, name] as const),
  ]);

  /** Empty for everyone, `g` and a group's name, or `t` and a team's id. */
  let audience = $state('');
  let problem: string | null = $state(null);
  let text = $state('');

  async function send() {
    const named = (kind: string) => (audience.startsWith(kind) ? audience.slice(1) : null);
    const body = { text, problem, to_group: named('g'), to_team: named('t') };
    await unwrap(
      api.POST('/api/v1/contests/{contest}/clarifications', { ...contest.requestOptions, body }),
    );
    text = '';
    toast(t.sent);
  }
</script>

<Page title={common.sections.clarifications}>
  <div class="sided">
    <div class="stack">
      <Loaded resource={contest.clarifications}>
        <Card title={t.open} flush>
          <div class="divided">
            {#each contest.openQuestions as message (message.number)}
              <Thread {message} />
            {:else}
              <Empty icon={MessagesSquare} title={t.noneOpen} hint={t.noneOpenHint} />
            {/each}
          </div>
        </Card>
        {#if earlier.length > 0}
          <Card title={t.earlier} flush>
            <div class="divided">
              {#each earlier as message (message.number)}<Thread {message} />{/each}
            </div>
          </Card>
        {/if}
      </Loaded>
    </div>
    <Card title={t.announce} hint={t.announceHint}>
      <Form action={t.send} onsubmit={send}>
        <Select label={t.to} options={audiences} bind:value={audience} />
        <Select
          label={t.about}
          options={[[null, t.general], ...contest.problemOptions]}
          bind:value={problem}
        />
        <TextField label={t.message} rows={5} required bind:value={text} />
      </Form>
    </Card>
  </div>
</Page>
