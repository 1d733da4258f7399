<!-- The contest's appeals and marks, and what teams get after the end. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, Empty, Form, Loaded, Notice, Page } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { Pencil, Scale } from '$lib/icons';
  import Mark from '$lib/report/Mark.svelte';
  import { followResults } from '$lib/results.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { saveSettings } from '../save-settings';
  import { common } from '../text';
  import AfterEndFields from './AfterEndFields.svelte';
  import AppealList from './AppealList.svelte';
  import Subject from './Subject.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const { settings, after_end, last_phase, finalized } = $derived(contest.view);
  const marks = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/marks', contest.requestOptions)),
  );
  const draft = new Draft(`after-end:${contest.id}`, () => settings.after_end, t.afterEnd);
  const isHeldBack = $derived(
    Object.values(settings.after_end).some(Boolean) && !after_end.shows_results,
  );
</script>

<Page title={common.sections.appeals}>
  {#if isHeldBack && last_phase !== 'ended'}
    <Notice>{t.afterEnd.waiting}</Notice>
  {:else if isHeldBack}
    <Notice tone="warn">
      {t.afterEnd.withheld}
      {#snippet actions()}
        {#if session.isAdmin}
          <Button small onclick={() => saveSettings(contest, { feedback: 'tests' })}>
            {t.afterEnd.release}
          </Button>
        {/if}
      {/snippet}
    </Notice>
  {:else if after_end.takes_appeals}
    <Notice tone="good">{t.afterEnd.open}</Notice>
  {:else if finalized && settings.after_end.takes_appeals}
    <Notice>{t.afterEnd.final}</Notice>
  {/if}
  <div class="columns halves">
    <Loaded resource={contest.appeals}>
      {#snippet children(appeals)}
        <Card title={strings.appeals.title} flush>
          {#if appeals.length > 0}
            <AppealList {appeals} namesSubmissions />
          {:else}
            <Empty icon={Scale} title={t.appeals.none} hint={t.appeals.noneHint} />
          {/if}
        </Card>
      {/snippet}
    </Loaded>
    <div class="stack">
      {#if session.isAdmin}
        <Card title={t.afterEnd.title} hint={t.afterEnd.hint}>
          <Form
            action={t.afterEnd.save}
            {draft}
            onsubmit={() => saveSettings(contest, { after_end: draft.value })}
          >
            <AfterEndFields bind:value={draft.value} />
          </Form>
        </Card>
      {/if}
      <Card title={t.marks.all} flush>
        {#if marks.value?.length}
          <ul class="plain divided">
            {#each marks.value as mark (`${mark.submission} ${mark.number}`)}
              <li class="stack tight"><Subject about={mark} /><Mark {mark} /></li>
            {/each}
          </ul>
        {:else if marks.value}
          <Empty icon={Pencil} title={t.marks.allNone} hint={t.marks.allNoneHint} />
        {/if}
      </Card>
    </div>
  </div>
</Page>

<style>
  .halves {
    --column: 26rem;
  }
</style>
