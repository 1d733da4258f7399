<!-- A table of submissions, with the jury's marks. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Empty, ProblemTag, Table } from '$lib/components';
  import { formatMillis, formatSpan } from '$lib/format';
  import { Hand, Inbox, Timer } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import Status from '$lib/report/Status.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { numberOf } from './list.svelte';
  import { t } from './text';

  let { submissions, brief }: { submissions: Api['SubmissionView'][]; brief?: boolean } = $props();

  const contest = getJuryContest();
</script>

{#if submissions.length > 0}
  <Table
    label={common.sections.submissions}
    items={submissions}
    key={(it) => it.id}
    long
    steady
    columns={[
      [t.number, 'shrink'],
      [strings.report.time, 'shrink'],
      strings.team,
      strings.problem,
      !brief && strings.language,
      strings.report.verdict,
      !brief && [t.slowest, 'number'],
    ]}
  >
    {#snippet row(submission)}
      {@const { jury } = submission}
      {@const problem = contest.problem(submission.problem)}
      <td>
        <a href={juryLink('submissions', submission.id)} aria-label={t.one(numberOf(submission))}>
          #{numberOf(submission)}
        </a>
      </td>
      <td class="muted">{formatSpan(submission.contest_time)}</td>
      <td class={{ brief }}>{submission.team_name}</td>
      <td>
        {#if brief && problem}<ProblemTag {problem} />{:else}<ProblemName
            {problem}
            id={submission.problem}
          />{/if}
      </td>
      {#if !brief}<td>{contest.languageName(submission.language)}</td>{/if}
      <td class="verdict">
        <Status {submission} isScored={contest.isScored} />
        {#if jury?.judgement?.flag}<Badge tone="warn" title={jury.judgement.flag}>
            {t.marks.flagged}
          </Badge>{/if}
        {#if jury?.judgement?.is_borderline}<Badge tone="warn" icon={Timer}>
            {t.marks.borderline}
          </Badge>{/if}
        {#if jury?.needs_decision}<Badge tone="warn">{t.marks.undecided}</Badge>{/if}
        {#if !brief}
          {#if jury?.is_trial && !jury.is_admitted}<Badge>{t.marks.trial}</Badge>{/if}
          {#if jury?.judgement?.overridden}<Badge>
              {t.marks.overridden}
            </Badge>{:else if jury?.is_outdated}<Badge>{t.marks.outdated}</Badge>{/if}
          {#if jury?.rejudge}<Badge tone="info">{t.marks.rejudging}</Badge>{/if}
          {#if jury?.handler}<Badge tone="accent" icon={Hand}>{jury.handler}</Badge>{/if}
        {/if}
      </td>
      {#if !brief}<td class="number muted">
          {jury?.judgement?.memory_kib ? formatMillis(jury.judgement.time_ms) : ''}
        </td>{/if}
    {/snippet}
  </Table>
{:else}
  <Empty icon={Inbox} title={t.none} hint={t.noneHint} />
{/if}

<style>
  td.brief {
    --widest: 11rem;
  }

  td.verdict {
    --widest: none;
  }
</style>
