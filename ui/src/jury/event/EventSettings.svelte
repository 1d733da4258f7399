<script lang="ts">
  import { api, take } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Loaded, Page, Tabs } from '$lib/components';
  import { getDesk } from '../desk.svelte';
  import { optionsOf } from '../parts/options';
  import { common } from '../text';
  import Accounts from './Accounts.svelte';
  import General from './General.svelte';
  import Languages from './Languages.svelte';
  import { t } from './text';

  const desk = getDesk();
  const config = new Resource(() => take(api.GET('/api/v1/config')), ['host']);
  let tab: keyof typeof t.tabs = $state('general');

  async function onsave(body: Api['Config']) {
    await take(api.PUT('/api/v1/config', { body }));
    await config.refresh();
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
        {:else if desk.host.value}
          <General {config} host={desk.host.value} {onsave} />
        {/if}
      {/snippet}
    </Loaded>
  </Tabs>
</Page>
