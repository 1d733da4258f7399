<script lang="ts">
  import { address } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, Checkbox, Notice, Select } from '$lib/components';
  import { Download, EyeOff } from '$lib/icons';
  import { words } from '$lib/text';
  import { getDesk } from '../desk.svelte';
  import { optionsOf } from '../parts/options';
  import { common } from '../text';
  import { t } from './text';

  const desk = getDesk();
  let view: keyof typeof t.views = $state('revealed');
  let fullRanks = $state(false);
  let honors = $state(false);

  /** A frozen board has no results to report. */
  const files = $derived(
    optionsOf(t.files).filter(
      ([file]) => file !== 'results.tsv' || view !== 'public' || !desk.view.is_frozen,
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
    <Button small icon={Download} label={common.on(words.download, name)} download {href}>
      {words.download}
    </Button>
  </li>
{/snippet}

<Card title={t.exports} flush>
  {#snippet actions()}<Select
      label={t.view}
      bare
      options={optionsOf(t.views)}
      bind:value={view}
    />{/snippet}
  <ul class="plain divided">
    {#if desk.view.is_frozen && view !== 'public'}<li>
        <Notice tone="warn" icon={EyeOff}>{t.secret}</Notice>
      </li>{/if}
    {#each files as [name, description] (name)}
      {@render file(
        name,
        description,
        address(
          '/api/v1/contests/{contest}/exports/{file}',
          { contest: desk.id, file: name },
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
