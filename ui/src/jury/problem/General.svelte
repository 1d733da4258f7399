<!-- The tab for a problem's name, label, points and versions. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import {
    Button,
    Card,
    Checkbox,
    confirmOrCancel,
    confirmThen,
    Form,
    NumberField,
    TextField,
    toast,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { isSame } from '$lib/merge';
  import { go } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import type { Editing } from './editing';
  import { t as all } from './text';
  import Versions from './Versions.svelte';

  let { problem, settings, view, save, draftName }: Editing = $props();

  const t = all.general;
  const contest = getJuryContest();
  const at = $derived(contest.problemRequestOptions(problem.id));
  const draft = new Draft(
    copyOf(() => draftName('settings')),
    () => ({ name: view.content.name, settings }),
    {
      name: common.name,
      'settings.label': t.label,
      'settings.color': t.color,
      'settings.points': t.points,
    },
  );

  async function submit() {
    const [base, before, { name, settings }] = [view, draft.base, $state.snapshot(draft.value)];
    const effects = [
      settings.label !== before.settings.label && t.labelEffect(before.settings.label),
      !isSame(settings.points, before.settings.points) && t.pointsEffect,
    ].filter(Boolean);
    if (effects.length > 0 && contest.view.phase !== 'waiting')
      await confirmOrCancel({
        title: t.startedTitle,
        body: effects.join(' '),
        action: strings.save,
      });
    if (!isSame(settings, before.settings)) {
      const body = { ...settings, base: before.settings };
      await unwrap(api.PUT('/api/v1/contests/{contest}/problems/{problem}', { ...at, body }));
      await contest.problems.refresh();
    }
    if (name.trim() === before.name) toast(strings.saved);
    else await save(base, { kind: 'rename', name });
  }

  const remove = () =>
    confirmThen(
      { title: t.removeTitle(problem.name), body: t.removeBody, action: t.remove, danger: true },
      async () => {
        await unwrap(api.DELETE('/api/v1/contests/{contest}/problems/{problem}', at));
        go(juryLink('problems'));
      },
    );
</script>

<Card>
  <Form {draft} onsubmit={submit}>
    <div class="columns fields">
      <TextField label={common.name} required maxlength={200} bind:value={draft.value.name} />
      <TextField label={t.label} required maxlength={8} bind:value={draft.value.settings.label} />
      <TextField label={t.color} type="color" bind:value={draft.value.settings.color} />
    </div>
    <NumberField
      label={t.points}
      hint={t.pointsHint}
      min={0}
      fractions
      optional
      bind:value={draft.value.settings.points}
    />
    <Checkbox label={t.slow} bind:checked={draft.value.settings.is_slow} />
    {#snippet buttons()}{#if session.isAdmin}<Button kind="quiet" onclick={remove}>
          {t.remove}
        </Button>{/if}{/snippet}
  </Form>
</Card>

<Versions {problem} {view} {save} />
