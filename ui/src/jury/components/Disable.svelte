<!-- A button that disables an account, or enables it again. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Button, confirmThen } from '$lib/components';
  import { Ban } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';

  let { username, name = username }: { username: string; name?: string } = $props();

  const t = common.disabling;
  const contest = getJuryContest();

  async function set(is_disabled: boolean) {
    const request = { params: { path: { username } }, body: { is_disabled } };
    await unwrap(api.PUT('/api/v1/logins/{username}', request));
  }

  const disable = () =>
    confirmThen({ title: t.title(name), body: t.body, action: t.disable, danger: true }, () =>
      set(true),
    );
</script>

{#if contest.disabled.includes(username)}
  <Button small label={common.on(t.enable, name)} onclick={() => set(false)}>{t.enable}</Button>
{:else}
  <Button kind="quiet" small icon={Ban} label={common.on(t.disable, name)} onclick={disable} />
{/if}
