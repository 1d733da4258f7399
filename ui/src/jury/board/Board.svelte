<!-- The scoreboard page, with the jury's view or the public's. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import Scoreboard from '$lib/board/Scoreboard.svelte';
  import { Button, Notice, Page, Select } from '$lib/components';
  import { EyeOff, Presentation } from '$lib/icons';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { openScreen } from './hall-screen';
  import { t } from './text';

  const contest = getJuryContest();
  let kind: Api['BoardKind'] = $state('jury');

  const cellLink = (team: string, problem: string) =>
    `${juryLink('submissions')}?${new URLSearchParams({ team, problem })}`;
</script>

<Page title={common.sections.scoreboard}>
  {#snippet actions()}
    <Select label={t.view} bare options={optionsOf(t.kinds)} bind:value={kind} />
    <PrintButtons kind="plain" />
    <Button icon={Presentation} onclick={() => openScreen('projector', contest.id)}>
      {t.projector}
    </Button>
  {/snippet}
  {#if kind === 'jury' && contest.view.is_frozen}<Notice tone="warn" icon={EyeOff}>
      {t.secret}
    </Notice>{/if}
  <Scoreboard contest={contest.view} {kind} {cellLink} />
</Page>
