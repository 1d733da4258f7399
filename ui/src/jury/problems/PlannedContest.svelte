<!-- The settings and teams that an imported contest brings, each of which can be left. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Card, Checkbox, Notice, Table } from '$lib/components';
  import Warnings from '../components/Warnings.svelte';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    plan: Api['ContestImportPlan'];
    settings: Api['Taking'];
    teams: Api['Taking'];
    submissions: Api['Taking'];
  }

  let {
    plan,
    settings = $bindable(),
    teams = $bindable(),
    submissions = $bindable(),
  }: Props = $props();

  /** A tick from before the start does not count if the contest starts meanwhile. */
  function taking(isTicked: boolean | undefined): Api['Taking'] {
    if (!isTicked) return 'never';
    return plan.has_started ? 'always' : 'before_start';
  }

  const isTicked = (choice: Api['Taking'], isTaken: boolean) =>
    choice === 'before_start' ? isTaken || !plan.has_started : choice === 'always';
</script>

{#if session.isAdmin}
  {#if plan.has_started}<Notice>{t.review.started}</Notice>{/if}
  {#if plan.settings.length > 0}
    <Checkbox
      label={t.review.takesSettings(plan.format)}
      bind:checked={() => isTicked(settings, plan.takes_settings), (on) => (settings = taking(on))}
    />
    <Card flush>
      <Table
        label={t.review.changes}
        items={plan.settings}
        columns={[t.review.setting, t.review.before, t.review.after]}
      >
        {#snippet row({ setting, before, after })}
          <th scope="row" class="typed">{setting}</th>
          <td class={['typed', { muted: plan.takes_settings }]}>{before}</td>
          <td class={['typed', { muted: !plan.takes_settings }]}>{after}</td>
        {/snippet}
      </Table>
    </Card>
  {/if}
  {#if plan.teams}
    {@const { is_taken, added, updated, jury, made_passwords, warnings } = plan.teams}
    <div class="stack tight">
      <Checkbox
        label={t.review.takesTeams}
        bind:checked={() => isTicked(teams, is_taken), (on) => (teams = taking(on))}
      />
      <ul class="plain muted small typed">
        {#if added.length > 0}<li>{t.review.added(added)}</li>{/if}
        {#if updated.length > 0}<li>{t.review.updated(updated)}</li>{/if}
        {#each jury as { role, username, is_new } (username)}
          <li>{t.review.account(common.roles[role], username, is_new)}</li>
        {/each}
        {#if made_passwords > 0}<li>{t.review.madePasswords(made_passwords)}</li>{/if}
      </ul>
      <Warnings {warnings} />
    </div>
  {/if}
  {#if plan.submissions && !plan.has_started}
    <Checkbox
      label={t.review.takesSubmissions(plan.submissions.count)}
      hint={t.review.submissionsHint}
      bind:checked={() => submissions !== 'never', (on) => (submissions = taking(on))}
    />
  {/if}
{/if}
