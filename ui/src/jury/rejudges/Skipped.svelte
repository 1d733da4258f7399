<!-- The submissions that a rejudge skips, grouped by reason. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Notice } from '$lib/components';
  import { juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { t as submissions } from '../submissions/text';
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
        {#each own.slice(0, MAX_LINKED) as { submission, number } (submission)}
          <a href={juryLink('submissions', submission)}>{submissions.one(number)}</a>
        {/each}
        {#if own.length > MAX_LINKED}{t.more(own.length - MAX_LINKED)}{/if}
      </p>
    </Notice>
  {/if}
{/each}
