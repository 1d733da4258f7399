<!-- A dialog that creates a contest. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Contests } from '$lib/api/contest.svelte';
  import type { Api } from '$lib/api/types';
  import { Dialog, Select, SpanField, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import KindSelect from '$lib/kinds/KindSelect.svelte';
  import { go } from '$lib/router.svelte';
  import { juryLink } from '../jury-contest.svelte';
  import { needs, USUAL_LENGTHS } from '../kinds';
  import { common } from '../text';
  import { t } from './text';

  let { contests, onclose }: { contests: Contests; onclose: () => void } = $props();

  const draft = new Draft('contest-to-add', {
    purpose: 'icpc' as Api['ContestKind'],
    name: '',
    ...USUAL_LENGTHS.icpc,
    teams_from: null as string | null,
  });

  const fields = $derived(draft.value);

  /** A duration that the organizer has typed stays. */
  function setKind(kind: Api['ContestKind']) {
    if (fields.duration === USUAL_LENGTHS[fields.purpose].duration)
      fields.duration = USUAL_LENGTHS[kind].duration;
    fields.purpose = kind;
  }

  async function create() {
    const { purpose, ...rest } = fields;
    const id = await unwrap(api.POST('/api/v1/contests', { body: { ...rest, kind: purpose } }));
    await contests.refresh();
    contests.choose(id);
    go(juryLink('overview'));
  }
</script>

<Dialog title={common.newContest} action={t.create} {draft} onsubmit={create} {onclose}>
  <TextField label={t.name} required bind:value={fields.name} />
  <KindSelect bind:value={() => fields.purpose, setKind} />
  <div class="columns fields">
    <SpanField label={t.duration} bind:value={fields.duration} />
    {#if fields.freeze !== 0 || needs(fields.purpose, 'freeze')}
      <SpanField label={t.freeze} hint={t.freezeHint} bind:value={fields.freeze} />
    {/if}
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
