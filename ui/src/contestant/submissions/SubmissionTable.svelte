<!-- A table of the team's submissions. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Table } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import Status from '$lib/report/Status.svelte';
  import { link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';

  let {
    submissions,
    namesProblems,
  }: { submissions: Api['SubmissionView'][]; namesProblems?: boolean } = $props();

  const contest = getTeamContest();
</script>

<div aria-live="polite" style:--status-wrap="wrap">
  <Table
    label={t.submissions.title}
    items={submissions}
    key={(it) => it.id}
    columns={[
      [strings.report.time, 'shrink'],
      !!namesProblems && strings.problem,
      [strings.language, 'wide-only'],
      strings.report.verdict,
    ]}
  >
    {#snippet row(submission)}
      {@const problem = contest.problem(submission.problem)}
      {@const time = formatSpan(submission.contest_time)}
      <td>
        <a
          href={link('submissions', submission.id)}
          aria-label={t.submissions.one(problem?.label ?? submission.problem, time)}
        >
          {time}
        </a>
      </td>
      {#if namesProblems}<td><ProblemName {problem} id={submission.problem} /></td>{/if}
      <td class="wide-only">{contest.languageName(submission.language)}</td>
      <td>
        <Status {submission} isScored={contest.isScored} />
        {#if submission.samples?.length}
          <span class="muted small">
            {t.submissions.samples(
              submission.samples.filter((it) => it.verdict === 'AC').length,
              submission.samples.length,
            )}
          </span>
        {/if}
      </td>
    {/snippet}
  </Table>
</div>
