<!-- The audit log. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Empty, Loaded, Page, Table } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { ScrollText } from '$lib/icons';
  import { common } from '../text';
  import { t as all } from './text';

  const t = all.audit;
  let pages = $state(1);

  async function fetchPages(wanted: number): Promise<Api['AuditEntry'][]> {
    const entries: Api['AuditEntry'][] = [];
    for (let page = 0; page < wanted; page++) {
      entries.push(
        ...(await unwrap(
          api.GET('/api/v1/audit', { params: { query: { before: entries.at(-1)?.number } } }),
        )),
      );
    }
    return entries;
  }

  const log = new Resource(() => fetchPages(pages), ['audit']);
</script>

<Page title={common.sections.audit} hint={t.hint}>
  <Loaded resource={log}>
    {#snippet children(entries)}
      <Card flush>
        {#if entries.length > 0}
          <Table
            label={common.sections.audit}
            items={entries}
            key={(it) => it.number}
            columns={[[common.when, 'shrink'], common.by, t.action, t.detail]}
          >
            {#snippet row({ at, by, action, detail })}
              <td class="muted shrink">{formatMoment(at)}</td>
              <td>{by}</td>
              <td class="shrink">{t.actions[action] ?? action}</td>
              <td class="typed">{detail}</td>
            {/snippet}
          </Table>
        {:else}
          <Empty icon={ScrollText} title={t.none} />
        {/if}
      </Card>
      {#if (entries.at(-1)?.number ?? 0) > 1}<div>
          <Button repeats onclick={() => (pages += 1)}>{common.more}</Button>
        </div>{/if}
    {/snippet}
  </Loaded>
</Page>
