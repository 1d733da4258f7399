<!-- Shows how the clock has changed since a dialog was opened. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Notice, Table } from '$lib/components';
  import { formatMoment, formatSpan } from '$lib/format';
  import { formatBreak } from './breaks';
  import { t as all } from './text';

  interface Props {
    before: Api['Schedule'];
    now: Api['Schedule'];
    onaccept: () => void;
  }

  let { before, now, onaccept }: Props = $props();

  const t = all.clock;
  const moment = (at: number | null | undefined) => (at == null ? '' : formatMoment(at));
  const FACTS: [string, (schedule: Api['Schedule']) => string][] = [
    [t.startAt, (it) => moment(it.start)],
    [t.duration, (it) => formatSpan(it.duration)],
    [t.freeze, (it) => formatSpan(it.freeze)],
    [t.breaks, (it) => it.breaks.map(formatBreak).join('\n')],
    [t.thawed, (it) => moment(it.thawed)],
  ];
  const changed = $derived(
    FACTS.map(([name, read]) => ({ name, sides: [before, now].map(read) })).filter(
      ({ sides }) => sides[0] !== sides[1],
    ),
  );
</script>

<Notice tone="warn" title={t.conflict.title}>
  <div class="stack tight">
    <Table
      label={t.conflict.table}
      items={changed}
      key={(it) => it.name}
      columns={[t.title, t.conflict.before, t.conflict.now]}
    >
      {#snippet row({ name, sides })}
        <td>{name}</td>
        {#each sides as side, at (at)}<td class="figures typed">
            {side || t.conflict.none}
          </td>{/each}
      {/snippet}
    </Table>
    <div class="row"><Button small onclick={onaccept}>{t.conflict.accept}</Button></div>
  </div>
</Notice>
