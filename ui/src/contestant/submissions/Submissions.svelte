<!-- The page that lists all of the team's submissions. -->
<script lang="ts">
  import { Button, Card, Empty, Loaded, Page } from '$lib/components';
  import { Send } from '$lib/icons';
  import { link } from '$lib/router.svelte';
  import { whenRead } from '../news/presence.svelte';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import SubmissionTable from './SubmissionTable.svelte';

  const contest = getTeamContest();

  whenRead(
    () => !!contest.submissions.value,
    () => contest.news.readOutcomes(),
  );
</script>

<Page title={t.submissions.title}>
  <Loaded resource={contest.submissions}>
    {#snippet children(submissions)}
      <Card flush>
        {#if submissions.length > 0}
          <SubmissionTable {submissions} namesProblems />
        {:else}
          <Empty icon={Send} title={t.submissions.none} hint={t.submissions.noneHint}>
            <Button href={link('problems')}>{t.problems.title}</Button>
          </Empty>
        {/if}
      </Card>
    {/snippet}
  </Loaded>
</Page>
