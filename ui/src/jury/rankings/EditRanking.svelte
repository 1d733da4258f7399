<!-- A dialog that creates a combined ranking, or edits one. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Checkbox, Choices, Dialog, NumberField, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { go } from '$lib/router.svelte';
  import { getContests } from '../contests';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import AwardingFields from './AwardingFields.svelte';
  import { awardingLabels } from './labels';
  import { t } from './text';

  interface Props {
    /** Unset for a new ranking. */
    stored?: { id: string; settings: Api['CombinedRanking'] };
    onclose: () => void;
  }

  let { stored, onclose }: Props = $props();

  const [contest, contests] = [getJuryContest(), getContests()];
  const id = untrack(() => stored?.id);
  const { awarding, medals } = contest.view.settings;
  const empty: Api['CombinedRanking'] = {
    name: '',
    days: [],
    medals,
    awarding,
    is_published: false,
  };
  const draft = new Draft(`ranking:${id ?? ''}`, id ? () => stored?.settings ?? empty : empty, {
    name: common.name,
    days: [t.days, (days: Api['RankingDay'][]) => days.map((it) => nameOf(it.contest)).join(', ')],
    ...awardingLabels,
  });
  const ranking = $derived(draft.value);
  const groups = $derived(contest.logins.value?.flatMap((it) => it.team?.groups ?? []));

  const nameOf = (id: string) => contests.own.find((it) => it.id === id)?.settings.name ?? id;

  /** The days are kept in the order of their contests. */
  function choose(chosen: string[] = []) {
    const weightOf = (id: string) => ranking.days.find((it) => it.contest === id)?.weight ?? 1;
    ranking.days = contests.own
      .filter((it) => chosen.includes(it.id))
      .map((it) => ({ contest: it.id, weight: weightOf(it.id) }));
  }

  async function save() {
    if (id) {
      const request = { params: { path: { ranking: id } }, body: { ...ranking, base: draft.base } };
      return unwrap(api.PUT('/api/v1/rankings/{ranking}', request));
    }
    const created = await unwrap(api.POST('/api/v1/rankings', { body: ranking }));
    await contest.rankings.refresh();
    go(juryLink('rankings', created));
  }
</script>

<Dialog
  title={id ? t.edit : t.add}
  action={id ? t.save : t.create}
  {draft}
  onsubmit={save}
  {onclose}
>
  <TextField label={common.name} required bind:value={ranking.name} />
  <Choices
    label={t.days}
    hint={t.daysHint}
    options={contests.own.map((it) => [it.id, it.settings.name] as const)}
    bind:chosen={() => ranking.days.map((it) => it.contest), choose}
  />
  {#if ranking.days.length > 0}
    <div class="columns fields">
      {#each ranking.days as day (day.contest)}
        <NumberField
          label={t.weight(nameOf(day.contest))}
          min={0}
          fractions
          bind:value={day.weight}
        />
      {/each}
    </div>
  {/if}
  <AwardingFields bind:awarding={ranking.awarding} bind:medals={ranking.medals} {groups} />
  <Checkbox label={t.publish} hint={t.publishHint} bind:checked={ranking.is_published} />
</Dialog>
