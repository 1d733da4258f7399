<!-- Chooses whom to print for: everyone, one group or one team. -->
<script lang="ts" module>
  /** The choice as parameters of an export. */
  export const queryOf = (choice: string): Record<string, string> =>
    Object.fromEntries(new URLSearchParams(choice));
</script>

<script lang="ts">
  import { Select } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  let { value = $bindable() }: { value: string } = $props();

  const contest = getJuryContest();
  const option = (query: Record<string, string>, label: string) =>
    [String(new URLSearchParams(query)), label] as const;
  const options = $derived([
    option({}, t.everyone),
    ...contest.groups.map((group) => option({ group }, t.group(group))),
    // Only the jury's view has secret teams.
    ...contest.teamOptions.map(([team, name]) => option({ team, view: 'jury' }, name)),
  ]);
</script>

<Select label={t.whose} {options} bind:value />
