<!-- All judgements of one submission. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, Table, VerdictBadge } from '$lib/components';
  import { formatScore, formatTimeOfDay } from '$lib/format';
  import { strings } from '$lib/text';
  import { juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    judgements: Api['JudgementView'][];
    current: number | undefined;
    onshow: (number: number) => void;
  }

  let { judgements, current, onshow }: Props = $props();
</script>

<Card title={t.history} flush>
  <Table
    label={t.history}
    items={[...judgements].reverse()}
    key={(it) => it.number}
    steady
    columns={[
      common.when,
      strings.report.verdict,
      [strings.board.score, 'number'],
      t.from,
      [t.version, 'number'],
      [common.actions, 'quiet shrink'],
    ]}
  >
    {#snippet row({ number, ended, verdict, points, rejudge, overridden, version })}
      <td>{formatTimeOfDay(ended)}</td>
      <td>
        <VerdictBadge {verdict} />
        {#if number === current}<Badge tone="accent">{t.stands}</Badge>{/if}
      </td>
      <td class="number">{formatScore(points.score)}</td>
      <td>
        {#if overridden}{t.overriddenFor(overridden)}{:else if rejudge}<a
            href={juryLink('rejudges', rejudge)}
          >
            {t.fromRejudge(rejudge)}
          </a>{:else}{t.firstJudging}{/if}
      </td>
      <td class="number">{version}</td>
      <td>
        {#if !overridden}<Button
            small
            label={common.on(t.showReport, t.judgement(number))}
            onclick={() => onshow(number)}
          >
            {t.showReport}
          </Button>{/if}
      </td>
    {/snippet}
  </Table>
</Card>
