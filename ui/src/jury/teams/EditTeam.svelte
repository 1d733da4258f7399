<!-- A dialog that edits a team and its participation in this contest. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Dialog, Notice, NumberField, Select, SpanField, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { saveOrAsk } from '../disclosure';
  import ListField from '../components/ListField.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { t } from './text';

  let { record, onclose }: { record: Api['TeamRecord']; onclose: () => void } = $props();

  const contest = getJuryContest();
  const body = $state(copyOf(() => record));

  function save() {
    for (const field of ['organization', 'location', 'country', 'external_id'] as const)
      body.team[field] ||= null;
    body.seat_address ||= null;
    const params = { path: { contest: contest.id, team: record.team.id } };
    return saveOrAsk(contest, { action: 'edit_team', record: body }, () =>
      unwrap(api.PUT('/api/v1/contests/{contest}/teams/{team}', { params, body })),
    );
  }
</script>

<Dialog title={record.team.name} wide onsubmit={save} {onclose}>
  {#if contest.view.finalized}<Notice>{common.sealed}</Notice>{/if}
  <div class="columns">
    <TextField label={common.name} required bind:value={body.team.name} />
    <TextField label={t.organization} bind:value={body.team.organization} />
    <TextField label={strings.signIn.username} literal required bind:value={body.username} />
    <TextField label={t.location} bind:value={body.team.location} />
    <ListField label={t.groups} hint={t.groupsHint} separator=", " bind:items={body.team.groups} />
    <Select
      label={t.ranking}
      hint={t.rankingHint}
      options={optionsOf(t.rankings)}
      bind:value={body.team.ranking}
    />
    <SpanField label={t.extraTime} bind:value={body.extra_time} />
    <NumberField
      label={t.adjustment}
      hint={t.adjustmentHint}
      bind:value={body.adjustment_minutes}
    />
  </div>
  <details>
    <summary>{common.advanced}</summary>
    <div class="columns fields">
      <TextField
        label={t.seatAddress}
        hint={t.seatAddressHint}
        literal
        bind:value={body.seat_address}
      />
      <TextField
        label={t.country}
        hint={t.countryHint}
        maxlength={3}
        bind:value={body.team.country}
      />
      <TextField label={t.externalId} bind:value={body.team.external_id} />
    </div>
  </details>
</Dialog>
