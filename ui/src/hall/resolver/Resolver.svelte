<!-- Keeps the resolver's steps up to date for the ceremony. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import type { Api } from '$lib/api/types';
  import { Loaded } from '$lib/components';
  import { followResults } from '$lib/results.svelte';
  import Ceremony from './Ceremony.svelte';

  let { contest }: { contest: Api['ContestView'] } = $props();

  const id = untrack(() => contest.id);
  const resolution = followResults(id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/resolver', { params: { path: { contest: id } } })),
  );
  const isConnected = $derived(live.status === 'open' && !resolution.error);
</script>

<Loaded resource={resolution}>
  {#snippet children(latest)}<Ceremony {contest} {latest} {isConnected} />{/snippet}
</Loaded>
