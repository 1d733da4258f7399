<!-- A button for each open contest that the team is not in. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Contests } from '$lib/api/contest.svelte';
  import { Button } from '$lib/components';
  import { t } from './text';

  let { contests }: { contests: Contests } = $props();

  async function join(contest: string) {
    await unwrap(api.POST('/api/v1/contests/{contest}/entries', { params: { path: { contest } } }));
    await contests.refresh();
    contests.choose(contest);
  }
</script>

{#each contests.value ?? [] as { id, settings, takes_part, finalized } (id)}
  {#if settings.is_open && !takes_part && !finalized}
    <Button onclick={() => join(id)}>{t.signIn.join(settings.name)}</Button>
  {/if}
{/each}
