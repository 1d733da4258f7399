<!-- The verdict of each jury solution on each test. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Table, VerdictBadge } from '$lib/components';
  import { formatMillis, formatScore } from '$lib/format';
  import { Pencil, Timer, Trash } from '$lib/icons';
  import { strings } from '$lib/text';
  import { verdictLooks } from '$lib/verdict';
  import { t as submissions } from '../submissions/text';
  import { common } from '../text';
  import { downloadOf } from './blobs';
  import { t as all } from './text';

  interface Props {
    solutions: Api['JurySolution'][];
    verified: Api['Verified'][];
    /** Whether `verified` is of the version in use. */
    isCurrent: boolean;
    onedit: (solution: Api['JurySolution']) => void;
    onremove: (name: string) => void;
  }

  let { solutions, verified, isCurrent, onedit, onremove }: Props = $props();

  const t = all.solutions;
  const tones = {
    agrees: 'good',
    disagrees: 'bad',
    unlabelled: 'neutral',
    not_judged: 'warn',
  } as const;
  const isVerified = $derived(verified.length > 0);
</script>

<Table
  label={t.matrix}
  items={solutions}
  columns={[
    t.solution,
    t.labelled,
    isVerified && strings.report.verdict,
    isVerified && strings.report.tests,
    [common.actions, 'quiet shrink'],
  ]}
>
  {#snippet row(solution)}
    {@const { name, label, program } = solution}
    {@const { agreement, explanation, report } =
      verified.find((it) => it.name === name && it.label === label) ?? {}}
    {@const [file] = program.files}
    <th scope="row">
      <a class="mono" href={file && downloadOf(file.blob, file.name)} download>
        {name.split('/').at(-1)}
      </a>
      {#if explanation}<p class="muted small typed">{explanation}</p>{/if}
    </th>
    <td class="shrink">
      {#if agreement}<Badge tone={isCurrent ? tones[agreement] : 'neutral'}>
          {t.agreements[agreement]}
        </Badge>{/if}
      {label.replaceAll('_', ' ')}
    </td>
    {#if isVerified}
      <td class="shrink">
        {#if report}<VerdictBadge verdict={report.verdict} short />
          {report.groups.length > 0 ? formatScore(report.score) : ''}{/if}
        {#if report?.is_borderline}<Badge tone="warn" icon={Timer}>
            {submissions.marks.borderline}
          </Badge>{/if}
      </td>
      <td class="tests">
        <div class="cells">
          {#each report?.tests ?? [] as { name: test, verdict, time_ms }, index (index)}
            {@const look = verdict && verdictLooks[verdict]}
            {@const title = `${test}: ${verdict ? `${strings.verdicts[verdict]}, ${formatMillis(time_ms)}` : strings.progress.skipped}`}
            <span class="cell tone-{look?.tone ?? 'neutral'}" role="img" aria-label={title} {title}>
              {#if look}<look.icon size={12} strokeWidth={3} />{/if}
            </span>
          {/each}
        </div>
      </td>
    {/if}
    <td class="shrink">
      <Button
        kind="quiet"
        small
        icon={Pencil}
        label={common.on(common.edit, name)}
        onclick={() => onedit(solution)}
      />
      <Button
        kind="quiet"
        small
        icon={Trash}
        label={common.on(common.remove, name)}
        onclick={() => onremove(name)}
      />
    </td>
  {/snippet}
</Table>

<style>
  p {
    font-weight: 400;
  }

  .tests {
    width: 45%;
  }

  .cells {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
  }

  .cell {
    display: grid;
    place-items: center;
    width: 1.25rem;
    height: 1.25rem;
    border-radius: 0.25rem;
    background: var(--wash);
    color: var(--ink);
  }
</style>
