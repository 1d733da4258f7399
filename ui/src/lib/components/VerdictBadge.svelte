<!-- A verdict as its name, icon and colour. -->
<script lang="ts">
  import { Minus } from '../icons';
  import { strings } from '../text';
  import { verdictLooks, type Verdict } from '../verdict';
  import Badge from './Badge.svelte';

  /** A test that was skipped has no verdict. */
  let { verdict, short }: { verdict: Verdict | null | undefined; short?: boolean } = $props();
</script>

{#if verdict}
  {@const name = strings.verdicts[verdict]}
  <Badge {...verdictLooks[verdict]} title={short ? name : undefined}>
    {short ? verdict : name}
  </Badge>
{:else}
  <Badge icon={Minus}>{strings.progress.skipped}</Badge>
{/if}
