<!-- Sends a text to be printed, and lists the team's printouts. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { Badge, Card, FileButton, Form, Page, TextField } from '$lib/components';
  import { formatBytes, formatTimeOfDay, KIB } from '$lib/format';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  const MAX_BYTES = 256 * KIB;
  /** The list is polled, because the socket reports changes of printouts only to staff. */
  const REFRESH_MS = 15_000;

  const contest = getTeamContest();
  const printouts = new Resource(() =>
    unwrap(api.GET('/api/v1/contests/{contest}/printouts', contest.requestOptions)),
  );
  const text = contest.stored('printout', '');
  let name = $state('');

  $effect(() => {
    const timer = setInterval(printouts.invalidate, REFRESH_MS);
    return () => clearInterval(timer);
  });

  async function read([file]: File[]) {
    if (!file) return;
    if (file.size > MAX_BYTES)
      throw new Error(t.solve.tooLarge(formatBytes(file.size), formatBytes(MAX_BYTES)));
    text.value = await file.text();
    name = file.name;
  }

  async function send() {
    await unwrap(
      api.POST('/api/v1/contests/{contest}/printouts', {
        ...contest.requestOptions,
        body: { name, text: text.value },
      }),
    );
    name = text.value = '';
    await printouts.refresh();
  }
</script>

<Page title={t.printing.title} hint={t.printing.hint}>
  <div class="sided">
    <Card>
      <Form action={t.printing.send} onsubmit={send}>
        <TextField label={t.printing.name} required bind:value={name} />
        <TextField label={t.printing.text} rows={14} literal required bind:value={text.value} />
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
