<!-- Runs the machine check (`podium doctor`), and shows its report. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Badge, Button, Card, Empty, Notice, Output, Page } from '$lib/components';
  import { toneIcons } from '$lib/components/Notice.svelte';
  import { Stethoscope } from '$lib/icons';
  import { getJuryContest, isWorking } from '../jury-contest.svelte';
  import TaskProgress from '../components/TaskProgress.svelte';
  import { common } from '../text';
  import { t as all } from './text';

  const t = all.doctor;
  const contest = getJuryContest();
  const tones = { ok: 'good', warning: 'warn', failure: 'bad' } as const;
  const task = $derived(contest.latestTask('doctor'));
  const report = $derived(task?.result?.kind === 'doctor' ? task.result.report : undefined);
  const worstFirst = $derived(
    ['failure', 'warning', 'ok'].flatMap(
      (status) => report?.checks.filter((it) => it.status === status) ?? [],
    ),
  );
</script>

<Page title={common.sections.doctor} hint={t.hint}>
  {#snippet actions()}
    <Button
      kind="primary"
      icon={Stethoscope}
      disabled={isWorking(task)}
      onclick={() => unwrap(api.POST('/api/v1/doctor'))}
    >
      {task ? t.again : t.run}
    </Button>
  {/snippet}
  {#if report}
    <Notice tone={tones[report.status]}>{t.summaries[report.status]}</Notice>
    <Card flush>
      <ul class="plain divided">
        {#each worstFirst as { id, title, status, detail, fix } (id)}
          <li>
            <span>
              <Badge tone={tones[status]} icon={toneIcons[tones[status]]}>
                {t.statuses[status]}
              </Badge>
            </span>
            <strong>{title}</strong>
            <div class="stack tight">
              <p class="typed muted">{detail}</p>
              {#if fix}<Output title={t.fix} text={fix} wraps />{/if}
            </div>
          </li>
        {/each}
      </ul>
    </Card>
  {:else if task}
    <Card><TaskProgress {task} /></Card>
  {:else}
    <Card><Empty icon={Stethoscope} title={t.none} hint={t.noneHint} /></Card>
  {/if}
</Page>

<style>
  li {
    display: grid;
    gap: var(--space-1) var(--space-3);
  }

  @media (min-width: 48rem) {
    li {
      grid-template-columns: 5.5rem 9rem minmax(0, 1fr);
    }
  }
</style>
