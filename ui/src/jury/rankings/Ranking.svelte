<!-- One combined ranking, with its files. -->
<script lang="ts">
  import { address, api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, confirmThen, Loaded, NotFound, Notice, Page, Select } from '$lib/components';
  import { Download, Medal, Pencil } from '$lib/icons';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { followResults, isNews } from '$lib/results.svelte';
  import { go } from '$lib/router.svelte';
  import { getContests } from '../contests';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { t as results } from '../results/text';
  import { common } from '../text';
  import EditRanking from './EditRanking.svelte';
  import Placed from './Placed.svelte';
  import { t } from './text';

  let { id }: { id: string } = $props();

  const FILES = ['standings.xlsx', 'standings.csv', 'standings.html'];

  const [contest, contests] = [getJuryContest(), getContests()];
  const settings = $derived(contest.rankings.value?.find((it) => it.id === id)?.settings);
  const days = $derived(
    contests.own.filter((it) => settings?.days.some((day) => day.contest === it.id)),
  );
  const path = $derived({ ranking: id });
  let view: keyof typeof results.views = $state('revealed');
  let isEditing = $state(false);
  const table = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/rankings/{ranking}', { params: { path, query: { view } } })),
  );
  live.on('submission', ({ submission }) => isNews(submission) && table.invalidate());

  const remove = (name: string) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      async () => {
        await unwrap(api.DELETE('/api/v1/rankings/{ranking}', { params: { path } }));
        go(juryLink('rankings'));
      },
    );
</script>

<Loaded resource={contest.rankings}>
  {#if settings}
    <Page
      title={settings.name}
      back={{ href: juryLink('rankings'), label: common.sections.rankings }}
    >
      {#snippet actions()}
        {#if session.isAdmin}
          <Button kind="quiet" onclick={() => remove(settings.name)}>{common.remove}</Button>
          <Button icon={Pencil} onclick={() => (isEditing = true)}>{common.edit}</Button>
        {/if}
        <Button icon={Medal} href={juryLink('certificates', id)}>{t.certificates}</Button>
        <PrintButtons kind="plain" />
      {/snippet}
      <div class="row screen-only">
        <Select label={results.view} bare options={optionsOf(results.views)} bind:value={view} />
        {#each FILES as file (file)}
          <Button
            small
            icon={Download}
            label={common.on(t.download, file)}
            download
            href={address('/api/v1/rankings/{ranking}/exports/{file}', { ...path, file }, { view })}
          >
            {file}
          </Button>
        {/each}
      </div>
      {#if settings.is_published && days.some((it) => it.settings.board === 'jury')}
        <div class="screen-only"><Notice tone="warn">{t.unseen}</Notice></div>
      {/if}
      <Placed
        resource={table}
        awarding={settings.awarding}
        isFrozen={view !== 'public' && days.some((it) => it.is_frozen)}
      />
    </Page>
    {#if isEditing}<EditRanking
        stored={{ id, settings }}
        onclose={() => (isEditing = false)}
      />{/if}
  {:else}
    <NotFound home={juryLink('rankings')} />
  {/if}
</Loaded>
