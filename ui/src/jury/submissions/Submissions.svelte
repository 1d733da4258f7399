<!-- The list of all submissions, with filters. -->
<script lang="ts">
  import { Button, Card, Empty, Loaded, Notice, Page, Select } from '$lib/components';
  import { RefreshCw, Search } from '$lib/icons';
  import { route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import NewRejudge from '../rejudges/NewRejudge.svelte';
  import { common } from '../text';
  import { filterOf, followSubmissions, selectionOf } from './list.svelte';
  import SubmissionTable from './SubmissionTable.svelte';
  import SubmitFor from './SubmitFor.svelte';
  import { t } from './text';

  const FIRST_SHOWN = 200;
  const MAX_SHOWN = 5000;

  const contest = getJuryContest();
  const selects = $derived([
    ['problem', strings.problem, contest.problemOptions],
    ['team', strings.team, contest.teamOptions],
    ['language', strings.language, contest.languageOptions],
    ['verdict', strings.report.verdict, optionsOf(strings.verdicts)],
    ['standing', t.standing, optionsOf({ official: t.official, ...strings.standings })],
    ['borderline', t.timing, optionsOf({ true: t.marks.borderline })],
  ] as const);

  /** The filters are in the address, so that going back from a submission keeps them. */
  const filter = $derived(filterOf(route.parameters));
  let limit = $state(FIRST_SHOWN);
  const list = followSubmissions(contest, () => ({ ...filter, limit }));
  let open: 'rejudge' | 'submit' | undefined = $state();
  const onclose = () => (open = undefined);

  function narrow(name: string, value: string) {
    const given = Object.entries({ ...filter, [name]: value }).filter(([, it]) => it);
    location.replace(
      `${juryLink('submissions')}?${new URLSearchParams(given as [string, string][])}`,
    );
  }
</script>

<Page title={common.sections.submissions} hint={list.value && t.total(list.value.total)}>
  {#snippet actions()}
    <Button onclick={() => (open = 'submit')}>{t.submitFor}</Button>
    <Button icon={RefreshCw} onclick={() => (open = 'rejudge')}>{t.rejudge}</Button>
  {/snippet}
  <div class="columns filters">
    {#each selects as [name, label, options] (name)}
      <Select
        {label}
        bare
        options={[['', t.any[name]], ...options]}
        bind:value={() => String(filter[name] ?? ''), (value) => narrow(name, value)}
      />
    {/each}
  </div>
  {#if filter.needs_decision}
    <Notice>
      {t.undecided}
      {#snippet actions()}<Button small href={juryLink('submissions')}>{t.clear}</Button>{/snippet}
    </Notice>
  {/if}
  <Loaded resource={list}>
    {#snippet children({ submissions, total })}
      <Card flush>
        {#if total === 0 && Object.keys(filter).length > 0}
          <Empty icon={Search} title={t.noMatch}>
            <Button href={juryLink('submissions')}>{t.clear}</Button>
          </Empty>
        {:else}
          <SubmissionTable {submissions} />
        {/if}
      </Card>
      {#if total > submissions.length}
        <div>
          {#if limit < MAX_SHOWN}<Button repeats onclick={() => (limit *= 5)}>
              {common.more}
            </Button>{:else}<p class="muted">{t.capped}</p>{/if}
        </div>
      {/if}
    {/snippet}
  </Loaded>
</Page>

{#if open === 'rejudge'}
  <NewRejudge selection={selectionOf(filter)} {onclose} />
{:else if open === 'submit'}
  <SubmitFor {onclose} />
{/if}

<style>
  .filters {
    --column: 9rem;

    gap: var(--space-2);
  }
</style>
