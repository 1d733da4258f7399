<!-- Second sign-ins that no judge has dismissed, shown above every page. -->
<script lang="ts">
  import { Button, Notice } from '$lib/components';
  import { formatTimeOfDay } from '$lib/format';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { arrange, release } from './actions';
  import { t } from './text';

  const MAX_SHOWN = 3;

  const contest = getJuryContest();
  const alerted = $derived(
    contest.sittings.value?.teams.filter(({ alerts }) => alerts.some((it) => !it.is_seen)) ?? [],
  );
</script>

{#if alerted.length > 0}
  <section class="stack tight screen-only" aria-label={t.alerts} aria-live="polite">
    {#each alerted.slice(0, MAX_SHOWN) as sitting (sitting.team)}
      {@const { team, name, machine, alerts } = sitting}
      <Notice tone="warn">
        {#each alerts.filter((it) => !it.is_seen).slice(-MAX_SHOWN) as alert (alert.address)}
          {@const text = alert.was_refused ? t.refused : t.alert}
          <p class="typed">
            {text(name, alert.address, formatTimeOfDay(alert.at), machine)}
            {#if machine && machine !== alert.address}{t.ownMachine(machine)}{/if}
          </p>
        {/each}
        {#snippet actions()}
          <Button
            small
            label={common.on(t.release, name)}
            onclick={() => release(contest, sitting)}
          >
            {t.release}
          </Button>
          <Button
            small
            kind="quiet"
            label={common.on(strings.dismiss, name)}
            onclick={() => arrange(contest, { action: 'dismiss_alerts', team })}
          >
            {strings.dismiss}
          </Button>
        {/snippet}
      </Notice>
    {/each}
    {#if alerted.length > MAX_SHOWN}
      <p><a href={juryLink('sittings')}>{t.moreAlerts(alerted.length - MAX_SHOWN)}</a></p>
    {/if}
  </section>
{/if}
