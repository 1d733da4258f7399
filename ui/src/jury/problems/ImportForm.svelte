<!-- Chooses packages to import. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import { Button, Checkbox, FileButton, Form, TextField } from '$lib/components';
  import { isDesktop, pickPaths } from '$lib/desktop';
  import { Draft } from '$lib/draft.svelte';
  import { FileArchive, FolderOpen } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { packFolder } from './folders';
  import { importPaths, uploadPackages } from './importing.svelte';
  import { t } from './text';

  let { onstart }: { onstart: () => void } = $props();

  const contest = getJuryContest();
  const draft = new Draft(`import:${contest.id}`, { path: '', links: true });

  async function start(paths: string[]) {
    if (paths.length === 0) return;
    await importPaths(contest, paths, draft.value.links);
    onstart();
  }

  const pick = async (directory: boolean) =>
    start(await pickPaths({ title: t.add, directory, multiple: true }));

  function upload(files: File[]) {
    void uploadPackages(contest, files);
    onstart();
  }
</script>

<p class="muted">{t.formats}</p>
<div class="row">
  {#if isDesktop}
    <Button icon={FolderOpen} onclick={() => pick(true)}>{t.folder}</Button>
    <Button icon={FileArchive} onclick={() => pick(false)}>{t.archives}</Button>
  {:else}
    <FileButton label={t.folder} folder onpick={(files) => upload([packFolder(files)])} />
    <FileButton label={t.archives} multiple onpick={upload} />
  {/if}
</div>
{#if session.user?.is_at_host}
  <Form {draft} action={t.import} onsubmit={() => start([draft.value.path.trim()])}>
    <TextField label={t.path} hint={t.pathHint} literal required bind:value={draft.value.path} />
    <Checkbox label={t.links} bind:checked={draft.value.links} />
  </Form>
{/if}
