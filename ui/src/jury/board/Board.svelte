<script lang="ts">
  import type { Api } from '$lib/api/types';
  import Scoreboard from '$lib/board/Scoreboard.svelte';
  import { Button, Notice, Page, Select } from '$lib/components';
  import { EyeOff, Presentation } from '$lib/icons';
  import { getDesk, juryLink } from '../desk.svelte';
  import { optionsOf } from '../parts/options';
  import { common } from '../text';
  import { openScreen } from './hall';
  import { t } from './text';

  const desk = getDesk();
  let kind: Api['BoardKind'] = $state('jury');

  const cellLink = (team: string, problem: string) =>
    `${juryLink('submissions')}?${new URLSearchParams({ team, problem })}`;
</script>

<Page title={common.sections.scoreboard}>
  {#snippet actions()}
    <Select label={t.view} bare options={optionsOf(t.kinds)} bind:value={kind} />
    <Button icon={Presentation} onclick={() => openScreen('projector', desk.id)}>
      {t.projector}
    </Button>
  {/snippet}
  {#if kind === 'jury' && desk.view.is_frozen}<Notice tone="warn" icon={EyeOff}>
      {t.secret}
    </Notice>{/if}
  <Scoreboard contest={desk.view} {kind} {cellLink} />
</Page>
