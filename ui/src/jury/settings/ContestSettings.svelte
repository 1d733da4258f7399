<!-- The settings of one contest. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import {
    Button,
    Card,
    Checkbox,
    Choices,
    confirmOrCancel,
    confirmThen,
    Form,
    NumberField,
    Page,
    Select,
    SpanField,
    TextField,
    toast,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { KIB, SECOND } from '$lib/format';
  import { t as kinds } from '$lib/kinds/text';
  import { isSame } from '$lib/merge';
  import { strings } from '$lib/text';
  import AfterEndFields from '../assessment/AfterEndFields.svelte';
  import { t as assessment } from '../assessment/text';
  import ListField from '../components/ListField.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { saveOrAsk } from '../disclosure';
  import { needs, showsEverything, type Feature } from '../kinds';
  import { optionsOf } from '../options';
  import { t as sittings } from '../sittings/text';
  import AwardingFields from '../rankings/AwardingFields.svelte';
  import { common } from '../text';
  import { labels } from './labels';
  import OwnTimeFields from './OwnTimeFields.svelte';
  import { defaultRules } from './rules';
  import { t } from './text';
  import TokenFields from './TokenFields.svelte';

  const USUAL_SHARE = { priority: 0, weight: 100 };

  const contest = getJuryContest();
  const draft = new Draft(
    `settings:${contest.id}`,
    () => {
      // A draft would take a field named `kind` for the tag of an enum, and merge nothing.
      const { kind: purpose = null, ...settings } = contest.view.settings;
      const { duration, freeze } = contest.view.schedule;
      return { ...settings, purpose, lengths: { duration, freeze } };
    },
    labels,
  );
  const body = $derived(draft.value);
  const isWaiting = $derived(contest.view.phase === 'waiting');

  type Fields = typeof draft.value;
  const asEdit = ({ purpose, ...rest }: Fields) => ({ ...rest, kind: purpose });

  /** A setting that is in use is shown, also while it is being switched off. */
  const shows = (feature: Feature, isInUse: (fields: Fields) => unknown) =>
    needs(body.purpose, feature) || [body, draft.base].some(isInUse);
  const hasAwards = ({ medals, awarding }: Fields) =>
    Object.values(medals).some(Boolean) ||
    awarding.medals_by !== 'places' ||
    awarding.categories.length > 0;
  const showsOwnTime = $derived(shows('ownTime', (it) => it.own_time));
  const showsMachineRule = $derived(shows('machineRule', (it) => it.machine_rule !== 'any'));

  function setRules(kind: Fields['rules']['kind']) {
    body.rules = defaultRules(kind);
    body.counted = 'all';
  }

  async function save() {
    const [edit, base] = [asEdit(copyOf(() => body)), asEdit(draft.base)];
    if (contest.view.awaits_starts && !isWaiting && !edit.own_time)
      await confirmOrCancel({
        title: t.ownTime.offTitle,
        body: t.ownTime.offBody,
        action: t.save,
        danger: true,
      });
    if (!isWaiting && !isSame([edit.rules, edit.counted], [base.rules, base.counted]))
      await confirmOrCancel({
        title: t.rulesTitle,
        body: t.rulesBody,
        action: t.changeRules,
        danger: true,
      });
    await saveOrAsk(contest, { action: 'edit_settings', settings: edit }, () =>
      unwrap(
        api.PUT('/api/v1/contests/{contest}', {
          ...contest.requestOptions,
          body: { ...edit, base },
        }),
      ),
    );
    toast(strings.saved);
  }

  const remove = () =>
    confirmThen(
      {
        title: t.removeTitle(contest.view.settings.name),
        body: t.removeBody(contest.ownLogins.filter((it) => it.contests.length === 1).length),
        action: t.remove,
        danger: true,
      },
      () => unwrap(api.DELETE('/api/v1/contests/{contest}', contest.requestOptions)),
    );
</script>

<Page title={common.sections.settings}>
  {#snippet actions()}<Button kind="quiet" onclick={remove}>{t.remove}</Button>{/snippet}
  <Form action={t.save} sticky {draft} onsubmit={save}>
    <div class="columns">
      <div class="stack">
        <Card title={t.general}>
          <TextField label={t.name} required bind:value={body.name} />
          <Select
            label={kinds.label}
            hint={t.purposeHint}
            options={[...optionsOf(kinds.names), [null, t.noPurpose]]}
            bind:value={body.purpose}
          />
          {#if isWaiting || !isSame(body.lengths, draft.base.lengths)}
            <div class="columns fields">
              <SpanField label={t.duration} bind:value={body.lengths.duration} />
              {#if shows('freeze', (it) => it.lengths.freeze !== 0)}
                <SpanField label={t.freeze} hint={t.freezeHint} bind:value={body.lengths.freeze} />
              {/if}
            </div>
          {:else}
            <p class="muted small">{t.lengthElsewhere}</p>
          {/if}
          {#if shows('registration', (it) => it.is_open)}
            <Checkbox label={t.isOpen} hint={t.isOpenHint} bind:checked={body.is_open} />
          {/if}
        </Card>
        {#if showsOwnTime || showsMachineRule}
          <Card title={t.sitting}>
            {#if showsOwnTime}
              <OwnTimeFields duration={body.lengths.duration} bind:value={body.own_time} />
            {/if}
            {#if showsMachineRule}
              <Select
                label={sittings.rule}
                hint={{
                  any: undefined,
                  watched: sittings.ruleHint,
                  first: sittings.ruleHint,
                  seat: sittings.seatHint,
                }[body.machine_rule]}
                options={optionsOf(sittings.rules)}
                bind:value={body.machine_rule}
              />
            {/if}
          </Card>
        {/if}
        <Card title={t.rules}>
          <Select
            label={t.kind}
            options={optionsOf(t.kinds)}
            bind:value={() => body.rules.kind, setRules}
          />
          {#if body.rules.kind === 'icpc'}
            <Select
              label={t.timeFrom}
              options={optionsOf(t.timeFroms)}
              bind:value={body.rules.time_from}
            />
            <NumberField label={t.penalty} min={0} bind:value={body.rules.penalty_minutes} />
            <Checkbox label={t.compileErrorsCost} bind:checked={body.rules.compile_errors_cost} />
          {:else}
            <Select
              label={t.counts}
              options={optionsOf(t.countings)}
              bind:value={body.rules.counts}
            />
            {#if shows('caps', (it) => it.counted !== 'all')}
              <Select
                label={t.counted}
                hint={body.counted === 'chosen' ? t.chosenHint : undefined}
                options={optionsOf(t.counteds)}
                bind:value={body.counted}
              />
            {/if}
            <NumberField label={t.decimals} min={0} max={6} bind:value={body.rules.decimals} />
          {/if}
          {#if shows('medals', hasAwards)}
            <AwardingFields bind:awarding={body.awarding} bind:medals={body.medals} />
          {/if}
        </Card>
        {#if shows('juryRules', (it) => it.question_categories.length || it.overrides_need_password)}
          <Card title={t.jury}>
            <ListField
              label={t.questionCategories}
              hint={t.questionCategoriesHint}
              separator=", "
              bind:items={body.question_categories}
            />
            <Checkbox label={t.overridesNeedPassword} bind:checked={body.overrides_need_password} />
          </Card>
        {/if}
      </div>
      <div class="stack">
        <Card title={t.seeing}>
          <Select label={t.feedback} options={optionsOf(t.feedbacks)} bind:value={body.feedback} />
          {#if shows('tokens', (it) => it.tokens)}
            <TokenFields feedback={body.feedback} bind:value={body.tokens} />
          {/if}
          <Select label={t.board} options={optionsOf(t.boards)} bind:value={body.board} />
          <div class="stack tight">
            <Checkbox label={t.trials} bind:checked={body.allows_trials} />
            {#if shows('printing', (it) => it.allows_printing)}
              <Checkbox label={t.printing} bind:checked={body.allows_printing} />
            {/if}
            {#if shows('practice', (it) => it.allows_practice)}
              <Checkbox label={t.practice} bind:checked={body.allows_practice} />
            {/if}
          </div>
        </Card>
        {#if shows('appeals', (it) => Object.values(it.after_end).some(Boolean))}
          <Card title={assessment.afterEnd.title} hint={assessment.afterEnd.hint}>
            <AfterEndFields bind:value={body.after_end} />
          </Card>
        {/if}
        <Card title={t.submitting}>
          <Choices
            label={t.languages}
            hint={t.languagesHint}
            options={contest.languageOptions}
            bind:chosen={body.languages}
          />
          <NumberField label={t.gap} min={0} unit={SECOND} bind:value={body.submit_gap} />
          {#if shows('caps', (it) => it.max_submissions_per_problem ?? it.max_submissions)}
            <div class="columns fields">
              <NumberField
                label={t.maxPerProblem}
                min={1}
                optional
                placeholder={t.noLimit}
                bind:value={body.max_submissions_per_problem}
              />
              <NumberField
                label={t.maxSubmissions}
                min={1}
                optional
                placeholder={t.noLimit}
                bind:value={body.max_submissions}
              />
            </div>
          {/if}
          <NumberField
            label={t.size}
            min={1}
            unit={KIB}
            fractions
            bind:value={body.max_source_bytes}
          />
          {#if shows('sharing', ({ is_urgent, share }) => is_urgent || !isSame(share, USUAL_SHARE))}
            <details>
              <summary>{t.sharing}</summary>
              <div class="stack">
                <Checkbox label={t.urgent} bind:checked={body.is_urgent} />
                <NumberField
                  label={t.priority}
                  hint={t.priorityHint}
                  bind:value={body.share.priority}
                />
                <NumberField
                  label={t.weight}
                  hint={t.weightHint}
                  min={1}
                  bind:value={body.share.weight}
                />
              </div>
            </details>
          {/if}
        </Card>
      </div>
    </div>
    {#if body.purpose && !showsEverything.value}
      <p class="row muted small">
        {t.hidden}
        <Button small onclick={() => (showsEverything.value = true)}>
          {common.showEverything}
        </Button>
      </p>
    {/if}
  </Form>
</Page>
