<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Notice } from '$lib/components';
  import { juryLink } from '../desk.svelte';
  import { optionsOf } from '../parts/options';
  import { t } from './text';

  let { skipped }: { skipped: Api['Skip'][] } = $props();

  const MOST_LINKED = 20;
</script>

{#each optionsOf(t.skips) as [reason, words] (reason)}
  {@const own = skipped.filter((it) => it.reason === reason)}
  {#if own.length > 0}
    <Notice tone="warn">
      <p>{t.skippedFor(own.length, words)}</p>
      <p class="row small">
        {#each own.slice(0, MOST_LINKED) as { submission }, index (submission)}
          <a href={juryLink('submissions', submission)}>{t.skippedOne(index + 1)}</a>
        {/each}
      </p>
    </Notice>
  {/if}
{/each}
