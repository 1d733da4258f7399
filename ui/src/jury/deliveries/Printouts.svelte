<!-- The printouts that staff have to deliver. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Empty } from '$lib/components';
  import { formatTimeOfDay } from '$lib/format';
  import { Printer } from '$lib/icons';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import Deliveries from './Deliveries.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const printouts = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/printouts', contest.requestOptions)),
    ['printouts'],
  );

  const onhandle = ({ number }: Api['PrintoutView'], body: Api['Handling']) =>
    unwrap(api.PUT('/api/v1/printouts/{number}', { params: { path: { number } }, body }));
</script>

<Deliveries
  title={common.sections.printing}
  resource={printouts}
  key={(it) => it.number}
  subject={(it) => t.printout(it.name, it.team_name)}
  {onhandle}
>
  {#snippet detail({ number, name, at, printed })}
    <a href={juryLink('printing', number)}>{name}</a> · {formatTimeOfDay(at)}
    {#if printed}<Badge tone="good" icon={Printer}>
        {t.printed(formatTimeOfDay(printed))}
      </Badge>{/if}
  {/snippet}
  {#snippet empty()}
    <Empty
      icon={Printer}
      title={t.noPrintouts}
      hint={contest.view.settings.allows_printing ? t.noPrintoutsHint : t.printingOff}
    />
  {/snippet}
</Deliveries>
