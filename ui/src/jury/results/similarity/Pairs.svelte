<!-- A table of similar pairs: those to look at, or those that were dismissed. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Table, VerdictBadge } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../../jury-contest.svelte';
  import { numberOf } from '../../submissions/list.svelte';
  import { common } from '../../text';
  import { t as all } from '../text';
  import { restore, type Pair } from './exclusions';

  interface Props {
    label: string;
    pairs: Api['SimilarPair'][];
    /** Unset for the dismissed pairs. */
    ondismiss?: (pair: Pair) => void;
  }

  let { label, pairs, ondismiss }: Props = $props();

  const t = all.similarity;
  const contest = getJuryContest();
</script>

{#snippet side({ team_name, contest_time, verdict }: Api['SubmissionView'])}
  <td>
    {#if verdict}<VerdictBadge {verdict} short />{/if}
    {team_name} <span class="muted small">{formatSpan(contest_time)}</span>
  </td>
{/snippet}

<Table
  {label}
  items={pairs}
  key={(it) => `${it.first.id} ${it.second.id}`}
  long
  steady
  columns={[
    [t.alike, 'number shrink'],
    strings.problem,
    t.earlier,
    t.later,
    !ondismiss && common.reason,
    [common.actions, 'quiet shrink'],
  ]}
>
  {#snippet row(pair)}
    {@const { first, second, percent, dismissal } = pair}
    {@const numbers = [numberOf(first), numberOf(second)] as const}
    <td class="number"><strong>{percent}%</strong></td>
    <td><ProblemName problem={contest.problem(first.problem)} id={first.problem} /></td>
    {@render side(first)}
    {@render side(second)}
    {#if dismissal}<td title={dismissal.reason}>{dismissal.by}: {dismissal.reason}</td>{/if}
    <td>
      <Button
        small
        href="{juryLink('similarity', first.id)}?{new URLSearchParams({ with: second.id })}"
        label={t.compare(...numbers)}
      >
        {t.compareAction}
      </Button>
      {#if ondismiss}
        <Button
          small
          label={common.on(t.dismiss, t.pair(...numbers))}
          onclick={() => ondismiss(pair)}
        >
          {t.dismiss}
        </Button>
      {:else}
        <Button
          small
          label={common.on(t.restore, t.pair(...numbers))}
          onclick={() => restore(pair)}
        >
          {t.restore}
        </Button>
      {/if}
    </td>
  {/snippet}
</Table>
