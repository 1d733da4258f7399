<!-- Grades the folders that were gathered from the contestants. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Empty, FileButton, Loaded, Page } from '$lib/components';
  import { isDesktop, pickPaths } from '$lib/desktop';
  import { FileArchive, FolderOpen, RefreshCw } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { collectDrops } from '../layout/drops.svelte';
  import { packFolder } from '../problems/folders';
  import { importPaths, uploadPackages } from '../problems/importing.svelte';
  import SharePoints from '../problems/SharePoints.svelte';
  import { common } from '../text';
  import { sendAssignments } from './collecting';
  import Folders from './Folders.svelte';
  import Grading from './Grading.svelte';
  import LeftOut from './LeftOut.svelte';
  import Readings from './Readings.svelte';
  import Scores from './Scores.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const collection = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/collection', contest.requestOptions)),
    ['submissions', 'teams', 'problems', 'rejudges'],
  );
  const last = $derived(collection.value?.report);

  live.on('submission', collection.invalidate);
  collectDrops();

  const read = (paths: string[]) =>
    paths.length > 0 && importPaths(contest, paths, false, 'always');
  const pick = async (directory: boolean) =>
    read(await pickPaths({ title: common.sections.collect, directory, multiple: false }));
  const upload = (files: File[]) => void uploadPackages(contest, files, 'always');

  async function assign(...assignments: Api['CollectionAssignment'][]) {
    await sendAssignments(contest, assignments);
    await collection.refresh();
  }
</script>

<Page title={common.sections.collect} hint={t.hint}>
  {#snippet actions()}
    {#if session.isAdmin}
      {#if isDesktop}
        <Button icon={FolderOpen} kind={last ? 'plain' : 'primary'} onclick={() => pick(true)}>
          {t.folder}
        </Button>
        <Button icon={FileArchive} onclick={() => pick(false)}>{t.archive}</Button>
      {:else}
        <FileButton label={t.folder} folder onpick={(files) => upload([packFolder(files)])} />
        <FileButton label={t.archive} onpick={upload} />
      {/if}
      {#if last?.path && session.user?.is_at_host}
        {@const { path, source } = last}
        <Button kind="primary" icon={RefreshCw} onclick={() => read([path])}>
          {t.again(source)}
        </Button>
      {/if}
    {/if}
  {/snippet}
  <SharePoints />
  <Readings />
  <Loaded resource={collection}>
    {#snippet children({ report })}
      {#if report}
        {#if report.waiting > 0}<Grading {report} />{/if}
        <Folders {report} {assign} />
        <LeftOut {report} {assign} />
        <Scores {report} {assign} />
      {:else}
        <Card flush><Empty icon={FolderOpen} title={t.none} hint={t.noneHint} /></Card>
      {/if}
    {/snippet}
  </Loaded>
</Page>
