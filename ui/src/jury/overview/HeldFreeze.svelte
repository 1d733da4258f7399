<!--
  Explains why the public board is frozen outside its schedule, and lets an admin end that freeze.
-->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import { Button, confirmThen, Notice } from '$lib/components';
  import { Snowflake } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { revealedBy } from '../disclosure';
  import { t as all } from './text';

  const t = all.held;
  const contest = getJuryContest();

  async function reveal() {
    const body = (await revealedBy(contest, { action: 'reveal' })) || t.nothing;
    confirmThen({ title: t.title, body, action: t.action, danger: true }, () =>
      unwrap(api.POST('/api/v1/contests/{contest}/reveal', contest.requestOptions)),
    );
  }
</script>

{#if contest.view.is_freeze_held && !contest.view.finalized}
  <Notice icon={Snowflake}>
    {t.notice}
    {#snippet actions()}
      {#if session.isAdmin}<Button small onclick={reveal}>{t.button}</Button>{/if}
    {/snippet}
  </Notice>
{/if}
