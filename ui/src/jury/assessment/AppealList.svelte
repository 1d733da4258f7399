<!-- Appeals, each with a button to answer it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button } from '$lib/components';
  import Appeal from '$lib/report/Appeal.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import Answer from './Answer.svelte';
  import Subject from './Subject.svelte';
  import { t } from './text';

  interface Props {
    appeals: Api['AppealView'][];
    /** Links each appeal to its submission. */
    namesSubmissions?: boolean;
  }

  let { appeals, namesSubmissions }: Props = $props();

  const contest = getJuryContest();
  let answering: Api['AppealView'] | undefined = $state.raw();
</script>

<ul class="plain divided">
  {#each appeals as appeal (`${appeal.submission} ${appeal.number}`)}
    <li class="stack tight">
      {#if namesSubmissions}<Subject about={appeal} />{/if}
      <Appeal {appeal}>
        {#if !appeal.answer && !contest.view.finalized}
          <Button
            small
            kind="primary"
            label={common.on(t.appeals.answer, appeal.team_name)}
            onclick={() => (answering = appeal)}
          >
            {t.appeals.answer}
          </Button>
        {/if}
      </Appeal>
    </li>
  {/each}
</ul>

{#if answering}<Answer appeal={answering} onclose={() => (answering = undefined)} />{/if}
