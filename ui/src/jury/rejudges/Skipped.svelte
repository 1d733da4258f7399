<!-- The submissions that a rejudge skips, grouped by reason. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Notice } from '$lib/components';
  import { juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { t } from './text';

  let { skipped }: { skipped: Api['Skip'][] } = $props();

  const MAX_LINKED = 20;
</script>

{#each optionsOf(t.skips) as [reason, description] (reason)}
  {@const own = skipped.filter((it) => it.reason === reason)}
  {#if own.length > 0}
    <Notice tone="warn">
      <p>{t.skippedFor(own.length, description)}</p>
      <p class="row small">
        {#each own.slice(0, MAX_LINKED) as { submission }, index (submission)}
          <a href={juryLink('submissions', submission)}>{t.skippedOne(index + 1)}</a>
        {/each}
      </p>
    </Notice>
  {/if}
{/each}
