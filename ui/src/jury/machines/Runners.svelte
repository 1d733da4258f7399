<!-- The runners that have joined, with a button to revoke each. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen, Empty, Table } from '$lib/components';
  import { formatBytes, formatMoment } from '$lib/format';
  import { Check, Server, WifiOff } from '$lib/icons';
  import { t as judging } from '../judging/text';
  import { common } from '../text';
  import { t } from './text';

  let { runners }: { runners: Api['RunnerStatus'][] } = $props();

  const revoke = (runner: string, name: string) =>
    confirmThen(
      { title: t.revokeTitle(name), body: t.revokeBody, action: t.revoke, danger: true },
      () => unwrap(api.DELETE('/api/v1/machines/{runner}', { params: { path: { runner } } })),
    );
</script>

<Card title={t.joined} flush>
  {#if runners.length > 0}
    <Table
      label={t.joined}
      items={runners}
      key={(it) => it.id}
      steady
      columns={[
        t.machine,
        common.status,
        t.hardware,
        [t.slots, 'number'],
        [t.sent, 'number'],
        t.since,
        [common.actions, 'quiet shrink'],
      ]}
    >
      {#snippet row({ id, name, joined, info, is_online, fault, bytes_sent })}
        <th scope="row" class="typed">{name}</th>
        <td>
          <Badge tone={is_online ? 'good' : 'warn'} icon={is_online ? Check : WifiOff}>
            {is_online ? t.online : t.offline}
          </Badge>
          {#if fault}<p class="muted small typed">{fault}</p>{/if}
        </td>
        <td>{info ? judging.hardware(info.cores, formatBytes(info.memory_bytes)) : ''}</td>
        <td class="number">{info?.slots}</td>
        <td class="number">{formatBytes(bytes_sent)}</td>
        <td class="muted">{formatMoment(joined)}</td>
        <td>
          <Button small label={common.on(t.revoke, name)} onclick={() => revoke(id, name)}>
            {t.revoke}
          </Button>
        </td>
      {/snippet}
    </Table>
  {:else}
    <Empty icon={Server} title={t.none} hint={t.noneHint} />
  {/if}
</Card>
