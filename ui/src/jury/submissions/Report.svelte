<!-- The report of one judgement: messages, groups and tests. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Card, Notice, Output, Table, VerdictBadge } from '$lib/components';
  import { formatBytes, formatMillis, KIB } from '$lib/format';
  import { Timer } from '$lib/icons';
  import Groups from '$lib/report/Groups.svelte';
  import { strings } from '$lib/text';
  import Warnings from '../components/Warnings.svelte';
  import TestDialog from './TestDialog.svelte';
  import { t } from './text';

  interface Props {
    report: Api['JudgementReport'];
    judgement: number;
    /** The problem's id, unless it has been removed. */
    problem: string | undefined;
  }

  let { report, judgement, problem }: Props = $props();

  let inspected: number | undefined = $state();
  const test = $derived(inspected === undefined ? undefined : report.tests[inspected]);
</script>

<Warnings warnings={report.flags ?? []} />
{#if report.is_borderline}<Notice tone="warn">{t.borderline}</Notice>{/if}
{#if report.jury_message}<Output title={t.toJury} text={report.jury_message} wraps />{/if}
{#if report.message}<Output title={t.toTeam} text={report.message} wraps />{/if}
{#if report.compile_log}<Output title={strings.report.compiler} text={report.compile_log} />{/if}
{#if report.verdict !== 'CE'}
  <Groups groups={report.groups} points={report.group_points} />
  <Card title={strings.report.tests} flush>
    <Table
      label={strings.report.tests}
      items={report.tests}
      long
      columns={[
        strings.report.test,
        strings.report.verdict,
        [strings.report.time, 'number'],
        [strings.report.memory, 'number'],
        t.machine,
      ]}
    >
      {#snippet row(
        { name, verdict, is_sample, is_borderline, time_ms, memory_kib, machine },
        index,
      )}
        <th scope="row">
          <button class="linked" aria-label={t.inspect(name)} onclick={() => (inspected = index)}>
            {name}
          </button>
          {#if is_sample && !name.includes('sample')}<Badge>{t.sample}</Badge>{/if}
        </th>
        <td>
          <VerdictBadge {verdict} short />
          {#if is_borderline}<Badge tone="warn" icon={Timer}>{t.nearLimit}</Badge>{/if}
        </td>
        <td class="number">{verdict ? formatMillis(time_ms) : ''}</td>
        <td class="number">{verdict ? formatBytes(memory_kib * KIB) : ''}</td>
        <td class="muted">{machine}</td>
      {/snippet}
    </Table>
  </Card>
{/if}

{#if test && inspected !== undefined}
  <TestDialog
    {test}
    {problem}
    number={judgement}
    index={inspected}
    onclose={() => (inspected = undefined)}
  />
{/if}
