<!-- The page on which a team signs in or registers. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Form, Select, TextField } from '$lib/components';
  import CenteredPage from '$lib/layout/CenteredPage.svelte';
  import SignInForm from '$lib/layout/SignInForm.svelte';
  import { link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { t } from './text';

  let { contests }: { contests: Api['ContestView'][] } = $props();

  const open = $derived(contests.filter((it) => it.settings.is_open && !it.finalized));
  let isRegistering = $state(false);
  let chosen: string | undefined = $state();
  const contest = $derived(chosen ?? open[0]?.id ?? '');
  const body = $state({ name: '', organization: '', username: '', password: '' });

  async function register() {
    await unwrap(
      api.POST('/api/v1/contests/{contest}/registrations', { params: { path: { contest } }, body }),
    );
    await session.refresh();
  }

  async function signInBySeat() {
    await unwrap(api.POST('/api/v1/session/seat'));
    await session.refresh();
  }
</script>

<CenteredPage hint={isRegistering ? t.signIn.registerHint : t.signIn.hint}>
  {#if session.view?.seat_team}<Button kind="primary" onclick={signInBySeat}>
      {t.signIn.bySeat(session.view.seat_team)}
    </Button>{/if}
  <Card>
    {#if isRegistering}
      <Form action={t.signIn.registerAction} layout="full" onsubmit={register}>
        {#if open.length > 1}
          <Select
            label={strings.contest}
            options={open.map((it) => [it.id, it.settings.name])}
            bind:value={() => contest, (id) => (chosen = id)}
          />
        {/if}
        <TextField label={t.signIn.teamName} required bind:value={body.name} />
        <TextField label={t.signIn.organization} bind:value={body.organization} />
        <TextField
          label={strings.signIn.username}
          autocomplete="username"
          autocapitalize="off"
          required
          bind:value={body.username}
        />
        <TextField
          label={strings.signIn.password}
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
        {isRegistering ? t.signIn.haveAccount : t.signIn.register}
      </Button>
    {/if}
    {#if contests.some((it) => it.shows_board)}<Button kind="quiet" href={link('board')}>
        {t.signIn.board}
      </Button>{/if}
  </div>
</CenteredPage>

<style>
  .others {
    justify-content: center;
  }
</style>
