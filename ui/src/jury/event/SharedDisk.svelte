<!-- Warns that the backups would be lost together with the event. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import { Button, Notice } from '$lib/components';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { t } from './text';

  const contest = getJuryContest();
</script>

{#if session.isAdmin && contest.host.value?.backup.is_on_event_disk}
  <Notice tone="warn">
    {t.sharedDisk}
    {#snippet actions()}<Button small href={juryLink('event')}>{t.chooseFolder}</Button>{/snippet}
  </Notice>
{/if}
