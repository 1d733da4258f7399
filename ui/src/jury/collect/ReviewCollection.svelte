<!-- A dialog that shows what collecting would change, and saves it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Checkbox, Dialog, Facts, Loaded, Notice } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { go } from '$lib/router.svelte';
  import { juryLink } from '../jury-contest.svelte';
  import { reviews } from '../problems/importing.svelte';
  import { t as all } from './text';

  let { task }: { task: Api['TaskView'] } = $props();

  const NAMES_SHOWN = 12;
  const t = all.review;
  const number = copyOf(() => task.number);
  let is_whole = $state(false);

  const send = (is_preview: boolean) =>
    unwrap(
      api.POST('/api/v1/tasks/{number}/collection', {
        params: { path: { number } },
        body: { is_whole, is_preview },
      }),
    );
  const preview = new Resource(() => send(true));

  function listed(heading: (count: number) => string, names: string[]): string {
    const rest = names.length > NAMES_SHOWN ? [t.more(names.length - NAMES_SHOWN)] : [];
    return [heading(names.length), names.slice(0, NAMES_SHOWN).join(', '), ...rest].join(' ');
  }

  $effect(() => go(juryLink('collect')));
</script>

<Dialog
  title={t.title(task.subject.replace(/\.tar$/, ''))}
  action={t.action}
  disabled={!preview.value}
  onsubmit={() => send(false)}
  onclose={() => (reviews.wanted = reviews.wanted.filter((it) => it !== number))}
>
  <Loaded resource={preview}>
    {#snippet children(it)}
      {@const isAgain = it.replaced + it.unchanged + it.withdrawn > 0}
      <Facts
        facts={[
          [t.folders, it.folders],
          [t.new, String(it.new)],
          [t.replaced, isAgain && String(it.replaced)],
          [t.unchanged, isAgain && String(it.unchanged)],
          [t.withdrawn, isAgain && String(it.withdrawn)],
        ]}
      />
      {#if it.added.length > 0}<p class="typed">
          {listed(t.added, it.added)}
        </p>{/if}
      {#if it.absent.length > 0}<p class="typed">
          {listed(t.absent, it.absent)}
        </p>{/if}
      {#if it.doubtful > 0}<p>{t.doubtful(it.doubtful)}</p>{/if}
      {#if it.kept > 0 || is_whole}<Checkbox
          label={t.whole}
          hint={t.wholeHint}
          bind:checked={is_whole}
        />{/if}
      {#if it.ends_contest}<Notice>{t.endsContest}</Notice>{/if}
    {/snippet}
  </Loaded>
</Dialog>
