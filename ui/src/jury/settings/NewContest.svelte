<!-- A dialog that creates a contest. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Contests } from '$lib/api/contest.svelte';
  import { Dialog, Select, SpanField, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { HOUR } from '$lib/format';
  import { go } from '$lib/router.svelte';
  import { juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { defaultRules } from './rules';
  import { t } from './text';

  let { contests, onclose }: { contests: Contests; onclose: () => void } = $props();

  const draft = new Draft('new-contest', {
    kind: 'icpc' as keyof typeof t.kinds,
    name: '',
    duration: 2 * HOUR,
    freeze: 0,
    teams_from: null as string | null,
  });

  const fields = $derived(draft.value);

  async function create() {
    const { kind, ...rest } = fields;
    const id = await unwrap(
      api.POST('/api/v1/contests', { body: { ...rest, rules: defaultRules(kind) } }),
    );
    await contests.refresh();
    contests.choose(id);
    go(juryLink('overview'));
  }
</script>

<Dialog title={common.newContest} action={t.create} {draft} onsubmit={create} {onclose}>
  <TextField label={t.name} required bind:value={fields.name} />
  <Select label={t.kind} options={optionsOf(t.kinds)} bind:value={fields.kind} />
  <div class="columns fields">
    <SpanField label={t.duration} bind:value={fields.duration} />
    <SpanField label={t.freeze} hint={t.freezeHint} bind:value={fields.freeze} />
  </div>
  {#if contests.own.length > 0}
    <Select
      label={t.teamsFrom}
      options={[
        [null, t.noTeams],
        ...contests.own.map((it) => [it.id, t.sameTeams(it.settings.name)] as const),
      ]}
      bind:value={fields.teams_from}
    />
  {/if}
</Dialog>
