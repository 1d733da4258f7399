<!-- One contest's ranks and medals, among all teams and in each category. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import { Button, Dialog, Page } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { Medal, Pencil } from '$lib/icons';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { followResults } from '$lib/results.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { saveSettings } from '../save-settings';
  import { common } from '../text';
  import AwardingFields from './AwardingFields.svelte';
  import { awardingLabels } from './labels';
  import Placed from './Placed.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const { awarding, medals } = $derived(contest.view.settings);
  const table = followResults(contest.id, () =>
    unwrap(
      api.GET('/api/v1/contests/{contest}/awards', {
        params: { ...contest.requestOptions.params, query: { view: 'revealed' } },
      }),
    ),
  );
  const draft = new Draft(`awarding:${contest.id}`, () => ({ awarding, medals }), awardingLabels);
  let isEditing = $state(false);
</script>

<Page
  title={common.sections.awards}
  back={{ href: juryLink('results'), label: common.sections.results }}
>
  {#snippet actions()}
    {#if session.isAdmin && !contest.view.finalized}
      <Button icon={Pencil} onclick={() => (isEditing = true)}>{t.editMedals}</Button>
    {/if}
    <Button icon={Medal} href={juryLink('certificates')}>{t.certificates}</Button>
    <PrintButtons kind="plain" />
  {/snippet}
  <Placed resource={table} {awarding} isFrozen={contest.view.is_frozen} />
</Page>

{#if isEditing}
  <Dialog
    title={t.editMedals}
    action={t.save}
    {draft}
    onsubmit={() => saveSettings(contest, draft.value)}
    onclose={() => (isEditing = false)}
  >
    <AwardingFields bind:awarding={draft.value.awarding} bind:medals={draft.value.medals} />
  </Dialog>
{/if}
