<!-- A dialog that edits a team and its participation in this contest. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Dialog, Notice, NumberField, Select, SpanField, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { formatSpan } from '$lib/format';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { saveOrAsk } from '../disclosure';
  import ListField from '../components/ListField.svelte';
  import { chosenFrom, optionsOf } from '../options';
  import { common } from '../text';
  import { t } from './text';

  let { record, onclose }: { record: Api['TeamRecord']; onclose: () => void } = $props();

  const contest = getJuryContest();
  const id = copyOf(() => record.team.id);
  const draft = new Draft(`team:${contest.id}:${id}`, () => record, {
    'team.name': common.name,
    'team.organization': t.organization,
    'team.location': t.location,
    'team.groups': t.groups,
    'team.ranking': chosenFrom(t.ranking, t.rankings),
    'team.country': t.country,
    'team.external_id': t.externalId,
    username: strings.signIn.username,
    seat_address: t.seatAddress,
    extra_time: [t.extraTime, formatSpan],
    adjustment_minutes: t.adjustment,
  });

  function save() {
    const [body, base] = [copyOf(() => draft.value), draft.base];
    for (const field of ['organization', 'location', 'country', 'external_id'] as const)
      body.team[field] ||= null;
    body.seat_address ||= null;
    const params = { path: { contest: contest.id, team: id } };
    return saveOrAsk(contest, { action: 'edit_team', record: body }, () =>
      unwrap(
        api.PUT('/api/v1/contests/{contest}/teams/{team}', { params, body: { ...body, base } }),
      ),
    );
  }
</script>

<Dialog title={record.team.name} wide {draft} onsubmit={save} {onclose}>
  {#if contest.view.finalized}<Notice>{common.sealed}</Notice>{/if}
  <div class="columns">
    <TextField label={common.name} required bind:value={draft.value.team.name} />
    <TextField label={t.organization} bind:value={draft.value.team.organization} />
    <TextField label={strings.signIn.username} literal required bind:value={draft.value.username} />
    <TextField label={t.location} bind:value={draft.value.team.location} />
    <ListField
      label={t.groups}
      hint={t.groupsHint}
      separator=", "
      bind:items={draft.value.team.groups}
    />
    <Select
      label={t.ranking}
      hint={t.rankingHint}
      options={optionsOf(t.rankings)}
      bind:value={draft.value.team.ranking}
    />
    <SpanField label={t.extraTime} bind:value={draft.value.extra_time} />
    <NumberField
      label={t.adjustment}
      hint={t.adjustmentHint}
      bind:value={draft.value.adjustment_minutes}
    />
  </div>
  <details>
    <summary>{common.advanced}</summary>
    <div class="columns fields">
      <TextField
        label={t.seatAddress}
        hint={t.seatAddressHint}
        literal
        bind:value={draft.value.seat_address}
      />
      <TextField
        label={t.country}
        hint={t.countryHint}
        maxlength={3}
        bind:value={draft.value.team.country}
      />
      <TextField label={t.externalId} bind:value={draft.value.team.external_id} />
    </div>
  </details>
</Dialog>
