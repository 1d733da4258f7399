<!-- Tells why the public board is frozen off its schedule, and lets an admin end that. -->
<script lang="ts">
  import { api, take } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import { Button, confirmThen, Notice } from '$lib/components';
  import { Snowflake } from '$lib/icons';
  import { getDesk } from '../desk.svelte';
  import { revealedBy } from '../parts/disclosure';
  import { t as all } from './text';

  const t = all.held;
  const desk = getDesk();

  async function reveal() {
    const body = (await revealedBy(desk, { action: 'reveal' })) || t.nothing;
    confirmThen({ title: t.title, body, action: t.action, danger: true }, () =>
      take(api.POST('/api/v1/contests/{contest}/reveal', desk.only)),
    );
  }
</script>

{#if desk.view.is_freeze_held && !desk.view.finalized}
  <Notice icon={Snowflake}>
    {t.notice}
    {#snippet actions()}
      {#if session.isAdmin}<Button small onclick={reveal}>{t.button}</Button>{/if}
    {/snippet}
  </Notice>
{/if}
