<!-- Leads to the submissions that wait for a judge: late ones, and those with no verdict to come. -->
<script lang="ts">
  import { Button, Notice } from '$lib/components';
  import { juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';

  let { undecided = 0, late = 0 }: { undecided?: number; late?: number } = $props();
</script>

{#snippet notice(text: string, filter: string)}
  <Notice tone="warn">
    {text}
    {#snippet actions()}<Button small href="{juryLink('submissions')}?{filter}">
        {common.lookIntoIt}
      </Button>{/snippet}
  </Notice>
{/snippet}

{#if undecided > 0}{@render notice(t.unsettled.undecided(undecided), 'needs_decision=true')}{/if}
{#if late > 0}{@render notice(t.unsettled.late(late), 'standing=late')}{/if}
