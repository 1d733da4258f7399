<!-- A dialog that shows what an import would change, takes the organizer's choices, and saves it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Dialog, messageOf, Notice, toast } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { issued } from '../teams/issued.svelte';
  import { reviews } from './importing.svelte';
  import PlannedContest from './PlannedContest.svelte';
  import PlannedProblems from './PlannedProblems.svelte';
  import { t } from './text';

  let { task }: { task: Api['TaskView'] } = $props();

  const contest = getJuryContest();
  const number = copyOf(() => task.number);
  let settings: Api['Taking'] = $state('before_start');
  let teams: Api['Taking'] = $state('before_start');
  let submissions: Api['Taking'] = $state('before_start');
  let ids: Record<string, string> = $state.raw({});
  /** Stays when a choice is refused, so that the choice can be changed. */
  let plan: Api['ImportPlan'] | undefined = $state.raw();

  const send = (is_preview: boolean) =>
    unwrap(
      api.POST('/api/v1/tasks/{number}/import', {
        params: { path: { number } },
        body: { choices: { settings, teams, submissions, ids, skips_failures: true }, is_preview },
      }),
    );
  const preview = new Resource(() => send(true), ['contests', 'problems', 'teams']);

  $effect(() => {
    if (!preview.value) return;
    plan = preview.value.plan;
    // Until the organizer says otherwise, a package is what it looks like.
    const unanswered = preview.value.plan.problems.flatMap(({ own_id, doubt }) =>
      doubt && !Object.hasOwn(ids, own_id)
        ? [[own_id, doubt.kind === 'revision' ? doubt.existing : doubt.separate]]
        : [],
    );
    if (unanswered.length > 0) ids = { ...ids, ...Object.fromEntries(unanswered) };
  });

  async function save() {
    const { plan, roster } = await send(false);
    toast(
      t.review.done(plan.problems.length, roster?.accounts.filter((it) => it.team).length ?? 0),
    );
    if (!roster) return;
    void contest.logins.refresh();
    issued.add(roster);
  }
</script>

<Dialog
  title={t.review.title(task.subject)}
  wide
  action={t.review.action(plan?.problems.length ?? 0)}
  disabled={!preview.value || preview.isLoading}
  onsubmit={save}
  onclose={() => (reviews.wanted = reviews.wanted.filter((it) => it !== number))}
>
  {#if plan}
    {#if plan.failures.length > 0}
      <Notice tone="bad">
        <div class="stack tight">
          <strong>{t.review.failures(plan.failures.length)}</strong>
          {#each plan.failures as failure, index (index)}<p class="typed">
              {failure.message}
            </p>{/each}
        </div>
      </Notice>
    {/if}
    <PlannedProblems problems={plan.problems} bind:ids />
    <Warnings warnings={plan.warnings} />
    {#if plan.contest}<PlannedContest
        plan={plan.contest}
        bind:settings
        bind:teams
        bind:submissions
      />{/if}
  {/if}
  {#if preview.error}
    <Notice tone="bad">
      <p class="typed">{messageOf(preview.error)}</p>
      {#snippet actions()}
        {#if !plan && teams !== 'never'}<Button small onclick={() => (settings = teams = 'never')}>
            {t.review.onlyProblems}
          </Button>{/if}
      {/snippet}
    </Notice>
  {/if}
</Dialog>
