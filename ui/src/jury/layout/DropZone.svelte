<!--
  Takes packages, rosters and contestants' folders that are dropped anywhere on the console, unless the page takes the
  files itself. The desktop window supplies paths, and a browser supplies files.
-->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { toastError } from '$lib/components';
  import { isDesktop, openIfEvent, watchDrops } from '$lib/desktop';
  import { Upload } from '$lib/icons';
  import { go, route } from '$lib/router.svelte';
  import ReviewCollection from '../collect/ReviewCollection.svelte';
  import { t as collecting } from '../collect/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { store } from '../problem/blobs';
  import { droppedFiles, droppedPackages } from '../problems/folders';
  import {
    importPaths,
    isContestFile,
    reviews,
    uploadPackages,
  } from '../problems/importing.svelte';
  import ReviewImport from '../problems/ReviewImport.svelte';
  import AddTeams from '../teams/AddTeams.svelte';
  import { rostersAt, rostersIn } from '../teams/sources';
  import { common } from '../text';
  import { drops } from './drops.svelte';

  const contest = getJuryContest();
  const isRoster = (name: string) =>
    session.isAdmin && !isContestFile(name) && /\.(csv|tsv|txt|xlsx?|ods|json|ya?ml)$/i.test(name);

  let isOver = $state(false);
  /** Each dropped roster gets the dialog in turn. */
  let rosters: Api['RosterSource'][] = $state.raw([]);
  const [roster] = $derived(rosters);

  /** So does each import that has to be confirmed. */
  const review = $derived(
    contest.tasks.value?.find(
      (it) => it.result?.kind.endsWith('_review') && reviews.wanted.includes(it.number),
    ),
  );

  /** How the server is to take what was dropped. This also turns to the page that shows it. */
  function startImports(dropped: unknown[]): Api['Collecting'] {
    if (drops.collects) {
      if (dropped.length > 1) throw new Error(collecting.dropOne);
      return 'always';
    }
    if ((route.segments[1] ?? 'overview') !== 'overview' || contest.view.phase !== 'waiting')
      go(juryLink('problems'));
    return dropped.length === 1 ? 'if_recognized' : 'never';
  }

  async function takePaths(paths: string[]) {
    const { target } = drops;
    if (target) {
      const files = await unwrap(api.POST('/api/v1/host-files', { body: { paths } }));
      return target.take(files.map(({ name, blob }) => ({ name, store: async () => blob })));
    }
    if (paths.length === 1 && paths[0] && (await openIfEvent(paths[0]))) return;
    rosters = [...rosters, ...rostersAt(paths.filter(isRoster))];
    const packages = paths.filter((it) => !isRoster(it));
    if (packages.length === 0) return;
    await importPaths(contest, packages, true, startImports(packages));
  }

  async function takeFiles(items: DataTransferItemList) {
    const { target } = drops;
    if (target) {
      const files = await droppedFiles(items);
      return target.take(files.map(([name, file]) => ({ name, store: () => store(file, true) })));
    }
    const files = await droppedPackages(items);
    const dropped = await rostersIn(files.filter((it) => isRoster(it.name)));
    rosters = [...rosters, ...dropped];
    const packages = files.filter((it) => !isRoster(it.name));
    if (packages.length === 0) return;
    await uploadPackages(contest, packages, startImports(packages));
  }

  function drag(event: DragEvent) {
    if (isDesktop || !event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    isOver =
      event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null);
    if (event.type === 'drop') takeFiles(event.dataTransfer.items).catch(toastError);
  }

  $effect(() => {
    if (isDesktop)
      return watchDrops(
        (over) => (isOver = over),
        (paths) => takePaths(paths).catch(toastError),
      );
  });
</script>

<svelte:window ondragover={drag} ondragleave={drag} ondrop={drag} />

{#if isOver}<div class="overlay">
    <Upload size={40} />{drops.target?.hint ??
      (drops.collects ? collecting.dropHere : common.dropHere)}
  </div>{/if}
{#if roster}{#key roster}<AddTeams
      dropped={roster}
      onclose={() => (rosters = rosters.slice(1))}
    />{/key}
{:else if review?.kind === 'collection'}{#key review.number}<ReviewCollection task={review} />{/key}
{:else if review}{#key review.number}<ReviewImport task={review} />{/key}{/if}

<style>
  .overlay {
    position: fixed;
    z-index: 20;
    inset: var(--space-3);
    display: grid;
    place-content: center;
    justify-items: center;
    gap: var(--space-3);
    border: 2px dashed var(--accent);
    border-radius: var(--radius-lg);
    background: var(--accent-soft);
    color: var(--accent);
    font-size: var(--text-xl);
    font-weight: 620;
    opacity: 0.94;
    pointer-events: none;
  }
</style>
