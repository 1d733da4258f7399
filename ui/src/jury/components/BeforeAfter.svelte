<!-- A number before and after a change, or just the number if it stays the same. -->
<script lang="ts">
  import { formatScore } from '$lib/format';

  let { before, after }: Record<'before' | 'after', number | null | undefined> = $props();

  const text = (value: number | null | undefined) => (value == null ? '–' : formatScore(value));
</script>

{#if before === after}{text(after)}{:else}<span class="muted">{text(before)} →</span>
  <strong>{text(after)}</strong>{/if}
