<!-- The settings for what teams get after the end. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox } from '$lib/components';
  import { t } from './text';

  let { value = $bindable() }: { value: Api['AfterEnd'] } = $props();

  const isImplied = $derived(value.shows_tests || value.takes_appeals);
</script>

<div class="stack tight">
  <Checkbox
    label={t.afterEnd.shows_results}
    disabled={isImplied}
    bind:checked={() => isImplied || value.shows_results, (on) => (value.shows_results = !!on)}
  />
  <Checkbox label={t.afterEnd.shows_tests} bind:checked={value.shows_tests} />
  <Checkbox label={t.afterEnd.takes_appeals} bind:checked={value.takes_appeals} />
</div>
