<!-- The result files that can be downloaded. -->
<script lang="ts">
  import { address } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, Checkbox, Notice, Select } from '$lib/components';
  import { Download, EyeOff } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { t } from './text';

  const contest = getJuryContest();
  let view: keyof typeof t.views = $state('revealed');
  let fullRanks = $state(false);
  let honors = $state(false);

  /** The files on offer. results.tsv is left out for the public view while the board is frozen. */
  const files = $derived.by(() =>
    optionsOf({ ...t.files, ...(view === 'public' && t.publicFiles) }).filter(
      ([file]) => file !== 'results.tsv' || view !== 'public' || !contest.view.is_frozen,
    ),
  );
  const query = $derived({ view, full_ranks: String(fullRanks), honors: String(honors) });
</script>

{#snippet file(name: string, description: string, href: string)}
  <li class="row">
    <div class="grow">
      <strong>{name}</strong>
      <p class="muted small">{description}</p>
    </div>
    <Button small icon={Download} label={common.on(strings.download, name)} download {href}>
      {strings.download}
    </Button>
  </li>
{/snippet}

<Card title={t.exports} hint={contest.view.finalized ? undefined : t.notFinal} flush>
  {#snippet actions()}<Select
      label={t.view}
      bare
      options={optionsOf(t.views)}
      bind:value={view}
    />{/snippet}
  <ul class="plain divided">
    {#if contest.view.is_frozen}<li>
        <Notice tone="warn" icon={EyeOff}>{view === 'public' ? t.frozenSources : t.secret}</Notice>
      </li>{/if}
    {#each files as [name, description] (name)}
      {@render file(
        name,
        description,
        address(
          '/api/v1/contests/{contest}/exports/{file}',
          { contest: contest.id, file: name },
          query,
        ),
      )}
    {/each}
    {#if session.isAdmin}{@render file(t.event, t.eventHint, address('/api/v1/export', {}))}{/if}
    <li>
      <details>
        <summary>{t.tsvOptions}</summary>
        <div class="stack tight">
          <Checkbox label={t.fullRanks} bind:checked={fullRanks} />
          <Checkbox label={t.honors} bind:checked={honors} />
        </div>
      </details>
    </li>
  </ul>
</Card>
