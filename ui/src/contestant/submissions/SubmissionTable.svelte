<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Table } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import Status from '$lib/report/Status.svelte';
  import { link } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import { getSeat } from '../seat.svelte';
  import { t } from '../text';

  let {
    submissions,
    namesProblems,
  }: { submissions: Api['SubmissionView'][]; namesProblems?: boolean } = $props();

  const seat = getSeat();
</script>

<div aria-live="polite">
  <Table
    label={t.submissions.title}
    items={submissions}
    key={(it) => it.id}
    columns={[
      [words.report.time, 'shrink'],
      !!namesProblems && words.problem,
      [words.language, 'wide-only'],
      words.report.verdict,
    ]}
  >
    {#snippet row(submission)}
      {@const problem = seat.problem(submission.problem)}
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
      <td class="wide-only">{seat.languageName(submission.language)}</td>
      <td>
        <Status {submission} isScored={seat.isScored} />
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
