<!-- A problem's versions, and the parts in which the one in use differs from its package. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Badge, Button, Card, confirmThen, Table } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import type { Editing } from './editing';
  import { t as all } from './text';

  let { problem, view, save }: Pick<Editing, 'problem' | 'view' | 'save'> = $props();

  const t = all.general;
  const contest = getJuryContest();
  const at = $derived(contest.problemRequestOptions(problem.id));

  const revert = (version: number, base = view) =>
    confirmThen({ title: t.revertTitle(version), body: t.revertBody, action: t.revert }, () =>
      save(base, { kind: 'revert', version }),
    );

  const usePackage = (part: string, base = view) =>
    confirmThen(
      { title: t.usePackageTitle(part), body: t.usePackageBody, action: t.usePackage },
      () => save(base, { kind: 'use_package', parts: [part] }),
    );
</script>

{#if view.edited_parts.length > 0}
  <Card title={t.edited} hint={t.editedHint} flush>
    <Table
      label={t.edited}
      items={view.edited_parts}
      long
      columns={[t.part, [common.actions, 'quiet shrink']]}
    >
      {#snippet row(part)}
        <th scope="row" class="part">{part}</th>
        <td class="number">
          <Button small label={common.on(t.usePackage, part)} onclick={() => usePackage(part)}>
            {t.usePackage}
          </Button>
        </td>
      {/snippet}
    </Table>
  </Card>
{/if}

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

<style>
  .part::first-letter {
    text-transform: uppercase;
  }
</style>
