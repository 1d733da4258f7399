<!-- A sheet for each team, ready to print. -->
<script lang="ts">
  import { address } from '$lib/api/client';
  import { Checkbox } from '$lib/components';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import Handout from './Handout.svelte';
  import Recipients, { queryOf } from './Recipients.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  let recipients = $state('');
  let hasRanks = $state(false);
  const href = $derived(
    address(
      '/api/v1/contests/{contest}/exports/{file}',
      { contest: contest.id, file: 'sheets.html' },
      { view: 'revealed', ranks: String(hasRanks), ...queryOf(recipients) },
    ),
  );
</script>

<Handout
  title={common.sections.sheets}
  hint={t.sheetsHint}
  back={{ href: juryLink('results'), label: common.sections.results }}
  {href}
  isFrozen={contest.view.is_frozen}
>
  <div class="stack tight">
    <Recipients bind:value={recipients} />
    <Checkbox label={t.ranks} bind:checked={hasRanks} />
  </div>
</Handout>
