<!-- Sends a text to be printed, and lists the team's printouts. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import {
    Badge,
    Card,
    confirmThen,
    FileButton,
    Form,
    Page,
    TextField,
    toast,
  } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { formatBytes, formatTimeOfDay, KIB } from '$lib/format';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  const MAX_BYTES = 256 * KIB;

  const contest = getTeamContest();
  const printouts = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/printouts', contest.requestOptions)),
    ['printouts'],
  );
  const draft = new Draft(`printout ${contest.id}`, { name: '', text: '' });

  async function read([file]: File[]) {
    if (!file) return;
    if (file.size > MAX_BYTES)
      throw new Error(t.solve.tooLarge(formatBytes(file.size), formatBytes(MAX_BYTES)));
    const loaded = { name: file.name, text: await file.text() };
    const load = () => Object.assign(draft.value, loaded);
    if (['', loaded.text.trim()].includes(draft.value.text.trim())) return void load();
    const { replace: title, replaceHint: body } = t.printing;
    confirmThen({ title, body, action: t.submissions.replaceAction, danger: true }, load);
  }

  async function send() {
    await unwrap(
      api.POST('/api/v1/contests/{contest}/printouts', {
        ...contest.requestOptions,
        body: draft.value,
      }),
    );
    toast(t.printing.sent);
    void printouts.refresh();
  }
</script>

<Page title={t.printing.title} hint={t.printing.hint}>
  <div class="sided">
    <Card>
      <Form action={t.printing.send} {draft} onsubmit={send}>
        <TextField label={t.printing.name} required bind:value={draft.value.name} />
        <TextField
          label={t.printing.text}
          rows={14}
          literal
          required
          bind:value={draft.value.text}
        />
        {#snippet buttons()}<FileButton label={t.printing.file} onpick={read} />{/snippet}
      </Form>
    </Card>
    {#if printouts.value?.length}
      <Card title={t.printing.list} flush>
        <ul class="plain divided">
          {#each [...printouts.value].reverse() as printout (printout.number)}
            <li class="row">
              <span class="grow typed">{printout.name}</span>
              <span class="muted small figures">{formatTimeOfDay(printout.at)}</span>
              <Badge tone={printout.is_done ? 'good' : 'neutral'}>
                {printout.is_done ? t.printing.done : t.printing.waiting}
              </Badge>
            </li>
          {/each}
        </ul>
      </Card>
    {/if}
  </div>
</Page>
