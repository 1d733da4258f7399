<script lang="ts">
  import { api, take } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Form, Select, TextField } from '$lib/components';
  import Doorway from '$lib/frame/Doorway.svelte';
  import SignInForm from '$lib/frame/SignInForm.svelte';
  import { link } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import { t } from './text';

  let { contests }: { contests: Api['ContestView'][] } = $props();

  const open = $derived(contests.filter((it) => it.settings.is_open && !it.finalized));
  let isRegistering = $state(false);
  let chosen: string | undefined = $state();
  const contest = $derived(chosen ?? open[0]?.id ?? '');
  const body = $state({ name: '', organization: '', username: '', password: '' });

  async function register() {
    await take(
      api.POST('/api/v1/contests/{contest}/registrations', { params: { path: { contest } }, body }),
    );
    await session.refresh();
  }

  async function takeSeat() {
    await take(api.POST('/api/v1/session/seat'));
    await session.refresh();
  }
</script>

<Doorway hint={isRegistering ? t.door.registerHint : t.door.hint}>
  {#if session.view?.seat_team}<Button kind="primary" onclick={takeSeat}>
      {t.door.seat(session.view.seat_team)}
    </Button>{/if}
  <Card>
    {#if isRegistering}
      <Form action={t.door.registerAction} layout="full" onsubmit={register}>
        {#if open.length > 1}
          <Select
            label={words.contest}
            options={open.map((it) => [it.id, it.settings.name])}
            bind:value={() => contest, (id) => (chosen = id)}
          />
        {/if}
        <TextField label={t.door.teamName} required bind:value={body.name} />
        <TextField label={t.door.organization} bind:value={body.organization} />
        <TextField
          label={words.signIn.username}
          autocomplete="username"
          autocapitalize="off"
          required
          bind:value={body.username}
        />
        <TextField
          label={words.signIn.password}
          type="password"
          autocomplete="new-password"
          required
          bind:value={body.password}
        />
      </Form>
    {:else}
      <SignInForm />
    {/if}
  </Card>
  <div class="row others">
    {#if open.length > 0}
      <Button kind="quiet" onclick={() => (isRegistering = !isRegistering)}>
        {isRegistering ? t.door.haveAccount : t.door.register}
      </Button>
    {/if}
    {#if contests.some((it) => it.shows_board)}<Button kind="quiet" href={link('board')}>
        {t.door.board}
      </Button>{/if}
  </div>
</Doorway>

<style>
  .others {
    justify-content: center;
  }
</style>
