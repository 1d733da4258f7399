<!-- The tab for a problem's name, label, points and versions. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import {
    Badge,
    Button,
    Card,
    Checkbox,
    confirmThen,
    Form,
    NumberField,
    Table,
    TextField,
    toast,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { formatMoment } from '$lib/format';
  import { go } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import type { Editing } from './editing';
  import { t as all } from './text';

  let { problem, view, save }: Editing = $props();

  const t = all.general;
  const contest = getJuryContest();
  const at = $derived(contest.problemRequestOptions(problem.id));
  let name = $state(copyOf(() => problem.name));
  const draft = $state(
    copyOf(() => ({
      label: problem.label,
      color: problem.color,
      points: problem.points,
      is_slow: problem.jury?.settings.is_slow ?? false,
    })),
  );

  async function submit() {
    const body = { ...draft, is_paused: problem.jury?.settings.is_paused ?? false };
    await unwrap(api.PUT('/api/v1/contests/{contest}/problems/{problem}', { ...at, body }));
    if (name === problem.name) toast(strings.saved);
    else await save({ kind: 'rename', name });
  }

  const remove = () =>
    confirmThen(
      { title: t.removeTitle(problem.name), body: t.removeBody, action: t.remove, danger: true },
      async () => {
        await unwrap(api.DELETE('/api/v1/contests/{contest}/problems/{problem}', at));
        go(juryLink('problems'));
      },
    );

  const revert = (version: number) =>
    confirmThen({ title: t.revertTitle(version), body: t.revertBody, action: t.revert }, () =>
      save({ kind: 'revert', version }),
    );
</script>

<Card>
  <Form onsubmit={submit}>
    <div class="columns fields">
      <TextField label={common.name} required bind:value={name} />
      <TextField label={t.label} required bind:value={draft.label} />
      <TextField label={t.color} type="color" bind:value={draft.color} />
    </div>
    <NumberField
      label={t.points}
      hint={t.pointsHint}
      min={0}
      fractions
      optional
      bind:value={draft.points}
    />
    <Checkbox label={t.slow} bind:checked={draft.is_slow} />
    {#snippet buttons()}{#if session.isAdmin}<Button kind="quiet" onclick={remove}>
          {t.remove}
        </Button>{/if}{/snippet}
  </Form>
</Card>

<Card
  title={t.versions}
  hint={problem.jury?.linked ? t.linked(problem.jury.linked) : t.numbering}
  flush
>
  {#snippet actions()}
    {#if problem.jury?.linked}
      <Button
        small
        onclick={() => unwrap(api.DELETE('/api/v1/contests/{contest}/problems/{problem}/link', at))}
      >
        {t.unlink}
      </Button>
    {/if}
  {/snippet}
  <Table
    label={t.versions}
    items={view.versions}
    long
    columns={[
      [t.version, 'shrink'],
      t.change,
      common.by,
      common.when,
      [common.actions, 'quiet shrink'],
    ]}
  >
    {#snippet row({ number, note, by, created })}
      <th scope="row">{number}</th>
      <td title={note}>{note}</td>
      <td>{by}</td>
      <td class="muted">{formatMoment(created)}</td>
      <td class="number">
        {#if number === view.version}
          <Badge tone="accent">{t.inUse}</Badge>
        {:else}
          <Button
            small
            label={common.on(t.revert, `${t.version} ${number}`)}
            onclick={() => revert(number)}
          >
            {t.revert}
          </Button>
        {/if}
      </td>
    {/snippet}
  </Table>
</Card>
