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
  import { isSame } from '$lib/merge';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { saveOrAsk } from '../disclosure';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { labels } from './labels';
  import { defaultRules } from './rules';
  import { t } from './text';

  const contest = getJuryContest();
  const draft = new Draft(
    `settings:${contest.id}`,
    () => {
      const { settings, schedule } = contest.view;
      return { ...settings, lengths: { duration: schedule.duration, freeze: schedule.freeze } };
    },
    labels,
  );
  const body = $derived(draft.value);
  const isWaiting = $derived(contest.view.phase === 'waiting');

  async function save() {
    const [edit, base] = [copyOf(() => body), draft.base];
    if (!isWaiting && !isSame(edit.rules, base.rules))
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
          {#if isWaiting || !isSame(body.lengths, draft.base.lengths)}
            <div class="columns fields">
              <SpanField label={t.duration} bind:value={body.lengths.duration} />
              <SpanField label={t.freeze} hint={t.freezeHint} bind:value={body.lengths.freeze} />
            </div>
          {:else}
            <p class="muted small">{t.lengthElsewhere}</p>
          {/if}
          <Checkbox label={t.isOpen} hint={t.isOpenHint} bind:checked={body.is_open} />
        </Card>
        <Card title={t.rules}>
          <Select
            label={t.kind}
            options={optionsOf(t.kinds)}
            bind:value={() => body.rules.kind, (kind) => (body.rules = defaultRules(kind))}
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
            <NumberField label={t.decimals} min={0} max={6} bind:value={body.rules.decimals} />
          {/if}
          <div class="columns medals">
            {#each optionsOf(t.medals) as [medal, label] (medal)}<NumberField
                {label}
                min={0}
                bind:value={body.medals[medal]}
              />{/each}
          </div>
        </Card>
      </div>
      <div class="stack">
        <Card title={t.seeing}>
          <Select label={t.feedback} options={optionsOf(t.feedbacks)} bind:value={body.feedback} />
          <Select label={t.board} options={optionsOf(t.boards)} bind:value={body.board} />
          <div class="stack tight">
            <Checkbox label={t.trials} bind:checked={body.allows_trials} />
            <Checkbox label={t.printing} bind:checked={body.allows_printing} />
            <Checkbox label={t.practice} bind:checked={body.allows_practice} />
          </div>
        </Card>
        <Card title={t.submitting}>
          <Choices
            label={t.languages}
            hint={t.languagesHint}
            options={contest.languageOptions}
            bind:chosen={body.languages}
          />
          <NumberField label={t.gap} min={0} unit={SECOND} bind:value={body.submit_gap} />
          <NumberField
            label={t.size}
            min={1}
            unit={KIB}
            fractions
            bind:value={body.max_source_bytes}
          />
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
        </Card>
      </div>
    </div>
  </Form>
</Page>

<style>
  .medals {
    --column: 6.5rem;
  }
</style>
