<!-- A list of warnings, if there are any. -->
<script lang="ts">
  import { Notice } from '$lib/components';

  let { warnings }: { warnings: string[] } = $props();
</script>

{#if warnings.length > 0}
  <Notice tone="warn">
    <ul class="plain stack tight">
      {#each warnings as warning, index (index)}<li class="typed">{warning}</li>{/each}
    </ul>
  </Notice>
{/if}
