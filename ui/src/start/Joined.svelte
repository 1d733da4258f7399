<!-- How this machine's work for another host stands: its link, slots, languages and copy. -->
<script lang="ts">
  import { Button, Card, confirmThen, Facts, Notice } from '$lib/components';
  import type { Tone } from '$lib/design/tone';
  import { leave, type JoinReport, type StandbyProgress } from '$lib/desktop';
  import { t } from './text';

  let { report, ontakeover }: { report: JoinReport; ontakeover: () => void } = $props();

  const { runner, standby, may_sleep, copy } = $derived(report);
  const role = $derived(standby ? t.standby : t.runner);

  function describe(standby: StandbyProgress): [Tone, string] {
    switch (standby.phase) {
      case 'unapproved':
        return ['accent', t.standby.unapproved(standby.check)];
      case 'waiting':
        return ['bad', t.standby.waiting(standby.cause)];
      default:
        return [standby.phase === 'in_step' ? 'good' : 'info', t.standby[standby.phase]];
    }
  }

  const stop = () =>
    confirmThen({ title: role.stopTitle, body: role.stopBody, action: t.join.stop }, leave);
</script>

<Card title={role.running} hint={t.join.leaveOpen}>
  {#snippet actions()}<Button small onclick={stop}>{t.join.stop}</Button>{/snippet}
  {#if standby}
    {@const [tone, text] = describe(standby)}
    <Notice {tone}>
      <p class="typed">{text}</p>
      {#snippet actions()}
        {#if copy}
          <Button small kind={tone === 'bad' ? 'primary' : undefined} onclick={ontakeover}>
            {t.standby.takeOver}
          </Button>
        {/if}
      {/snippet}
    </Notice>
  {/if}
  {#if runner.phase === 'judging'}
    <Facts
      facts={[
        [t.join.link, t.join.connected(runner.host)],
        [t.join.name, runner.name],
        [t.join.slots, runner.slots],
      ]}
    />
    <h3>{t.join.languages}</h3>
    <ul class="plain">
      {#each Object.entries(runner.languages) as [name, version] (name)}
        <li><strong>{name}</strong> <span class="muted small typed">{version}</span></li>
      {:else}
        <li>{t.join.noLanguages}</li>
      {/each}
    </ul>
  {:else if runner.phase === 'waiting'}
    <Notice tone="warn"><p class="typed">{t.join.waiting(runner.cause)}</p></Notice>
  {:else}
    <Notice>{t.join.starting}</Notice>
  {/if}
  {#if may_sleep}<Notice tone="warn">{t.join.maySleep}</Notice>{/if}
</Card>
