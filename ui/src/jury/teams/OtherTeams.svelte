<!-- Chooses among the event's teams that are not in this contest. -->
<script lang="ts">
  import { Button, Choices } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  let { chosen = $bindable() }: { chosen: string[] } = $props();

  const contest = getJuryContest();
  const options = $derived(
    contest.otherTeams.map(
      ({ id, name, organization }) =>
        [id, organization ? `${name} (${organization})` : name] as const,
    ),
  );
</script>

<Choices label={t.others} hint={t.othersHint} {options} bind:chosen />
<div>
  <Button small onclick={() => (chosen = options.map(([id]) => id))}>{t.chooseAll}</Button>
</div>
