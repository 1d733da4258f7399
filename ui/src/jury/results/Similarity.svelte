<!-- The pairs of submissions whose sources are similar, and what the search leaves out. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, Card, Empty, Loaded, Page } from '$lib/components';
  import { GitCompare, RefreshCw } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import Dismiss from './similarity/Dismiss.svelte';
  import type { Pair } from './similarity/exclusions';
  import NewTemplate from './similarity/NewTemplate.svelte';
  import Pairs from './similarity/Pairs.svelte';
  import Templates from './similarity/Templates.svelte';
  import { t as all } from './text';

  const t = all.similarity;
  const contest = getJuryContest();
  /** A search takes processor time from judging, so a new submission does not start one. */
  let isOld = $state(false);
  const report = new Resource(() => {
    isOld = false;
    return unwrap(api.GET('/api/v1/contests/{contest}/similarity', contest.requestOptions));
  }, ['host', 'teams', 'submissions']);
  live.on('submission', ({ submission }) => (isOld ||= submission.contest === contest.id));

  let dismissing: Pair | undefined = $state.raw();
  let isAddingTemplate = $state(false);
</script>

<Page title={common.sections.similarity} hint={t.hint}>
  {#snippet actions()}
    <Button onclick={() => (isAddingTemplate = true)}>{t.addTemplate}</Button>
    <Button
      kind={isOld ? 'primary' : 'plain'}
      icon={RefreshCw}
      busy={report.isLoading}
      onclick={report.refresh}
    >
      {t.again}
    </Button>
  {/snippet}
  <Loaded resource={report}>
    {#snippet children({ submissions, total, pairs, dismissed, templates })}
      {@const hint = `${t.compared(submissions)} ${isOld ? t.old : ''}`}
      {#if pairs.length > 0}
        <Card title={t.found(pairs.length, total)} {hint} flush>
          <Pairs label={common.sections.similarity} {pairs} ondismiss={(it) => (dismissing = it)} />
        </Card>
      {:else}
        <Card>
          <Empty icon={GitCompare} title={dismissed.length > 0 ? t.noneLeft : t.none} {hint} />
        </Card>
      {/if}
      {#if dismissed.length > 0}
        <Card title={t.dismissed} flush><Pairs label={t.dismissed} pairs={dismissed} /></Card>
      {/if}
      {#if templates.length > 0}<Templates {templates} />{/if}
    {/snippet}
  </Loaded>
</Page>

{#if dismissing}<Dismiss pair={dismissing} onclose={() => (dismissing = undefined)} />{/if}
{#if isAddingTemplate}<NewTemplate onclose={() => (isAddingTemplate = false)} />{/if}
