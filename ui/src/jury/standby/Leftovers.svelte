<!-- What only the replaced host holds, and bringing it over. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen, Table } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { Hand } from '$lib/icons';
  import { t as event } from '../event/text';
  import { t } from './text';

  interface Props {
    leftovers: Api['LeftoverStatus'][];
    act: (action: Api['StandbyAction']) => Promise<void>;
  }

  let { leftovers, act }: Props = $props();

  const bringOver = () =>
    confirmThen({ title: t.bringOverTitle, body: t.bringOverBody, action: t.bringOver }, () =>
      act({ action: 'bring_over' }),
    );

  function dismiss() {
    // Only what was on the screen when the admin asked.
    const keys = leftovers.map((it) => it.key);
    confirmThen(
      { title: t.dismissTitle, body: t.dismissBody, action: t.dismiss, danger: true },
      () => act({ action: 'dismiss', keys }),
    );
  }
</script>

<Card title={t.leftovers} hint={t.leftoversHint} flush>
  {#snippet actions()}
    {#if session.isAdmin}
      <Button small onclick={dismiss}>{t.dismiss}</Button>
      {#if leftovers.some((it) => !it.action)}
        <Button small kind="primary" onclick={bringOver}>{t.bringOver}</Button>
      {/if}
    {/if}
  {/snippet}
  <Table
    label={t.leftovers}
    items={leftovers}
    key={(it) => it.key}
    columns={[[t.time, 'shrink'], t.record]}
  >
    {#snippet row({ at, description, action })}
      <td class="muted shrink">{formatMoment(at)}</td>
      <td>
        {#if action}<strong>{event.audit.actions[action] ?? action}</strong>{/if}
        <span class="typed">{description}</span>
        {#if action}<Badge tone="warn" icon={Hand}>{t.byHand}</Badge>{/if}
      </td>
    {/snippet}
  </Table>
</Card>
