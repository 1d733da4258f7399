<!-- The event's settings, in tabs. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Loaded, Page, Tabs } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import Accounts from './Accounts.svelte';
  import General from './General.svelte';
  import Languages from './Languages.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const config = new Resource(() => unwrap(api.GET('/api/v1/config')), ['host']);
  let tab: keyof typeof t.tabs = $state('general');

  async function onsave(edited: Api['Config'], base: Api['Config']) {
    const body = { ...edited, base };
    await unwrap(api.PUT('/api/v1/config', { body })).finally(config.refresh);
  }
</script>

<Page title={common.sections.event}>
  <Tabs label={common.sections.event} tabs={optionsOf(t.tabs)} bind:current={tab}>
    <Loaded resource={config}>
      {#snippet children(config)}
        {#if tab === 'languages'}
          <Languages {config} {onsave} />
        {:else if tab === 'accounts'}
          <Accounts />
        {:else if contest.host.value}
          <General {config} host={contest.host.value} {onsave} />
        {/if}
      {/snippet}
    </Loaded>
  </Tabs>
</Page>
