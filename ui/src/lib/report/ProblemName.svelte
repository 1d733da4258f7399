<!-- A problem's label and name. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { ProblemTag } from '../components';

  /** `id` is shown in place of the name of a removed problem. */
  let {
    problem,
    id,
  }: { problem: Pick<Api['ProblemView'], 'label' | 'color' | 'name'> | undefined; id?: string } =
    $props();
</script>

<span class="name">
  {#if problem}<ProblemTag {problem} />{/if}
  <span>{problem?.name ?? id}</span>
</span>

<style>
  .name {
    display: inline-flex;
    align-items: center;
    gap: var(--space-2);
    vertical-align: middle;
  }
</style>
