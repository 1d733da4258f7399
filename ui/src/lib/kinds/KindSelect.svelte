<!-- Asks what kind a new contest is. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Select } from '../components';
  import { t } from './text';

  let { value = $bindable() }: { value: Api['ContestKind'] } = $props();

  const options = Object.entries(t.names) as [Api['ContestKind'], string][];
</script>

<Select label={t.label} hint={t.hints[value]} {options} bind:value />
