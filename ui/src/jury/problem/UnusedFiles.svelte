<!-- The files of the problem's package that import did not use. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen } from '$lib/components';
  import { common } from '../text';
  import { downloadOf } from './blobs';
  import type { Editing } from './editing';
  import PlaceFile from './PlaceFile.svelte';
  import { t as all } from './text';

  let { view, save }: Pick<Editing, 'view' | 'save'> = $props();

  const t = all.unused;
  const MAX_SHOWN = 5;
  const JUDGING: Api['FileKind'][] = ['checker', 'interactor', 'grader', 'tests', 'settings'];
  const files = $derived(view.content.unused_files ?? []);
  let showsAll = $state(false);
  let placing: Api['UnusedFile'] | undefined = $state();

  const leaveOutAll = () =>
    confirmThen(
      { title: t.leaveOutTitle(files.length), body: t.leaveOutBody, action: t.leaveOut },
      () =>
        save(
          view,
          ...files.map(
            ({ path }) => ({ kind: 'place_file', path, role: { kind: 'nothing' } }) as const,
          ),
        ),
    );
</script>

{#if files.length > 0}
  <Card title={t.title} hint={t.hint} flush>
    {#snippet actions()}<Button small onclick={leaveOutAll}>{t.leaveOut}</Button>{/snippet}
    <ul class="plain divided">
      {#each showsAll ? files : files.slice(0, MAX_SHOWN) as file (file.path)}
        {@const [content] = file.files}
        <li class="row">
          <div class="grow row">
            {#if content}
              <a class="mono typed" href={downloadOf(content.blob, content.name)} download>
                {file.path}
              </a>
            {:else}
              <span class="mono typed">{file.path}</span>
            {/if}
            <Badge tone={JUDGING.includes(file.looks_like) ? 'warn' : 'neutral'}>
              {file.tests ? t.tests(file.tests.length) : t.kinds[file.looks_like]}
            </Badge>
          </div>
          <Button small label={common.on(t.place, file.path)} onclick={() => (placing = file)}>
            {t.place}
          </Button>
        </li>
      {/each}
      {#if files.length > MAX_SHOWN && !showsAll}
        <li>
          <Button small kind="quiet" onclick={() => (showsAll = true)}>
            {t.showAll(files.length)}
          </Button>
        </li>
      {/if}
    </ul>
  </Card>
{/if}

{#if placing}<PlaceFile file={placing} {view} {save} onclose={() => (placing = undefined)} />{/if}
