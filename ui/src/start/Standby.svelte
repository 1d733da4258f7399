<!-- Stands by for another host, and takes over from it. -->
<script lang="ts">
  import { Button, Card, confirmThen, Form, Notice, TextField } from '$lib/components';
  import type { Tone } from '$lib/design/tone';
  import { standbyReport, startStandby, stopStandby, takeOver } from '$lib/desktop';
  import type { StandbyReport } from '$lib/desktop';
  import { t } from './text';

  const REFRESH_MS = 1000;

  let code = $state('');
  let report: StandbyReport | undefined = $state.raw();

  async function refresh(after?: Promise<unknown>) {
    await after;
    report = await standbyReport();
  }

  $effect(() => {
    void refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  });

  function describe(report: StandbyReport): [Tone, string] | undefined {
    switch (report.phase) {
      case 'unapproved':
        return ['accent', t.standby.unapproved(report.check)];
      case 'waiting':
        return ['bad', t.standby.waiting(report.cause)];
      case 'stopped':
        if (report.fault) return ['bad', report.fault];
        return report.copy ? ['neutral', t.standby.kept(report.copy)] : undefined;
      case 'in_step':
        return ['good', t.standby.in_step];
      default:
        return ['info', t.standby[report.phase]];
    }
  }

  const shown = $derived(report && describe(report));
  const isRunning = $derived(report !== undefined && report.phase !== 'stopped');

  const ask = () =>
    confirmThen(
      { title: t.standby.takeOverTitle, body: t.standby.takeOverBody, action: t.standby.takeOver },
      takeOver,
    );
</script>

<Card title={t.standby.title} hint={t.standby.hint}>
  {#if shown}
    <Notice tone={shown[0]}>
      <p class="typed">{shown[1]}</p>
      {#snippet actions()}
        {#if isRunning}
          <Button small onclick={() => refresh(stopStandby())}>{t.standby.stop}</Button>
        {/if}
        {#if report?.copy}
          <Button small kind={report.phase === 'waiting' ? 'primary' : undefined} onclick={ask}>
            {t.standby.takeOver}
          </Button>
        {/if}
      {/snippet}
    </Notice>
  {/if}
  {#if !isRunning}
    <Form action={t.standby.start} onsubmit={() => refresh(startStandby(code))}>
      <TextField
        label={t.standby.code}
        hint={t.standby.codeHint}
        maxlength={300}
        required
        bind:value={code}
      />
    </Form>
  {/if}
</Card>
