<!-- The standby: approving it, its state, and what follows a take-over. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, confirmThen, Notice, Output } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import Leftovers from './Leftovers.svelte';
  import Machine from './Machine.svelte';
  import { t } from './text';

  /** The join code, for an admin while the link runs. */
  let { code }: { code?: string } = $props();

  const status = new Resource(() => unwrap(api.GET('/api/v1/standby')), ['host']);

  async function act(body: Api['StandbyAction']) {
    try {
      await unwrap(api.POST('/api/v1/standby', { body }));
    } finally {
      await status.refresh();
    }
  }

  const approve = ({ id, name, check }: Api['StandbyMachine']) =>
    confirmThen(
      {
        title: t.approveTitle(name),
        body: t.approveBody(check, status.value?.standby?.name),
        action: t.approve,
      },
      () => act({ action: 'approve', id }),
    );
  const remove = ({ name }: Api['StandbyMachine']) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: t.remove, danger: true },
      () => act({ action: 'remove' }),
    );
  const carryOn = () =>
    confirmThen(
      { title: t.carryOnTitle, body: t.carryOnBody, action: t.carryOn, danger: true },
      () => act({ action: 'carry_on' }),
    );
</script>

{#if status.value}
  {@const { standby, requests, refusal, took_over, leftovers } = status.value}
  {#if leftovers.length > 0}<Leftovers {leftovers} {act} />{/if}
  {#if code || standby || refusal || took_over || requests.length > 0}
    <Card title={t.title} hint={t.hint}>
      {#if refusal}
        <Notice tone="bad" title={t.fenced}>
          <p class="typed">{refusal}</p>
          {#snippet actions()}
            {#if session.isAdmin}<Button small onclick={carryOn}>{t.carryOn}</Button>{/if}
          {/snippet}
        </Notice>
      {/if}
      {#if took_over}<p>{t.tookOver(formatMoment(took_over))}</p>{/if}
      {#if standby}
        <Machine machine={standby} action={refusal ? undefined : t.remove} onact={remove} />
        {#if !refusal}<p class="muted small">{t.takeOver}</p>{/if}
      {:else if code}
        <Output title={t.command} text={t.standbyCommand(code)} wraps />
      {/if}
      {#each requests as machine (machine.id)}
        <Machine {machine} action={t.approve} onact={approve} />
      {/each}
    </Card>
  {/if}
{/if}
