<!-- The balloons that staff have to deliver. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Empty, ProblemTag } from '$lib/components';
  import { Balloon, Star } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import Deliveries from './Deliveries.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const balloons = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/balloons', contest.requestOptions)),
    ['balloons'],
  );

  const onhandle = ({ team, problem }: Api['Balloon'], body: Api['Handling']) =>
    unwrap(
      api.PUT('/api/v1/contests/{contest}/balloons/{team}/{problem}', {
        params: { path: { contest: contest.id, team, problem } },
        body,
      }),
    );
</script>

<Deliveries
  title={common.sections.balloons}
  resource={balloons}
  key={(it) => `${it.team}/${it.problem}`}
  subject={(it) => t.balloon(it.label, it.team_name)}
  needsAttention={(it) => it.is_overturned}
  {onhandle}
>
  {#snippet before(balloon)}<ProblemTag problem={balloon} large />{/snippet}
  {#snippet detail({ is_overturned, minute, is_first_solve })}
    {#if is_overturned}<Badge tone="warn">{t.overturned}</Badge>{:else}{t.minute(minute)}{/if}
    {#if is_first_solve}<Badge tone="good" icon={Star}>{strings.board.firstToSolve}</Badge>{/if}
  {/snippet}
  {#snippet empty()}<Empty icon={Balloon} title={t.noBalloons} hint={t.noBalloonsHint} />{/snippet}
</Deliveries>
