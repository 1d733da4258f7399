<!-- The printouts that staff have to deliver. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Card, Checkbox, Empty, Loaded, Page } from '$lib/components';
  import { formatTimeOfDay } from '$lib/format';
  import { Printer } from '$lib/icons';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import Delivery from './Delivery.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const printouts = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/printouts', contest.requestOptions)),
    ['printouts'],
  );
  let showsDone = $state(false);

  const waiting = $derived(printouts.value?.filter((it) => !it.is_done) ?? []);
  const shown = $derived(
    showsDone
      ? [...waiting, ...(printouts.value ?? []).filter((it) => it.is_done).reverse()]
      : waiting,
  );

  async function handle(number: number, body: Api['Handling']) {
    await unwrap(api.PUT('/api/v1/printouts/{number}', { params: { path: { number } }, body }));
    await printouts.refresh();
  }
</script>

<Page title={common.sections.printing} hint={t.waiting(waiting.length)}>
  {#snippet actions()}<Checkbox label={t.showDone} bind:checked={showsDone} />{/snippet}
  <Loaded resource={printouts}>
    <Card flush>
      {#if shown.length > 0}
        <ul class="plain divided">
          {#each shown as printout (printout.number)}
            <Delivery
              delivery={printout}
              subject={t.printout(printout.name, printout.team_name)}
              onhandle={(body) => handle(printout.number, body)}
            >
              <a href={juryLink('printing', printout.number)}>{printout.name}</a> · {formatTimeOfDay(
                printout.at,
              )}
            </Delivery>
          {/each}
        </ul>
      {:else}
        <Empty
          icon={Printer}
          title={t.noPrintouts}
          hint={contest.view.settings.allows_printing ? t.noPrintoutsHint : t.printingOff}
        />
      {/if}
    </Card>
  </Loaded>
</Page>
