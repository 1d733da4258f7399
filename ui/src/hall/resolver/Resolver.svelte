<!-- Loads the resolver's steps, and starts the ceremony. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Loaded } from '$lib/components';
  import Ceremony from './Ceremony.svelte';

  let { contest }: { contest: Api['ContestView'] } = $props();

  const id = $derived(contest.id);
  const resolution = new Resource(() =>
    unwrap(api.GET('/api/v1/contests/{contest}/resolver', { params: { path: { contest: id } } })),
  );
</script>

<Loaded resource={resolution}>
  {#snippet children(resolution)}<Ceremony {contest} {resolution} />{/snippet}
</Loaded>
