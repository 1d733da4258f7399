<!-- A link to the submission that a mark or an appeal is about. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { t } from './text';

  let { about }: { about: Api['Assessed'] } = $props();

  const contest = getJuryContest();
  const label = $derived(contest.problem(about.problem)?.label ?? about.problem);
</script>

<p>
  <a href={juryLink('submissions', about.submission)}>
    {t.appeals.about(about.team_name, label, about.submission_number ?? 0)}
  </a>
</p>
