<script lang="ts">
  import { api, take } from '../api/client';
  import { session } from '../api/session.svelte';
  import { Form, TextField } from '../components';
  import { words } from '../text';

  let username = $state('');
  let password = $state('');

  async function signIn() {
    await take(api.POST('/api/v1/session', { body: { username: username.trim(), password } }));
    await session.refresh();
  }
</script>

<Form action={words.signIn.title} layout="full" onsubmit={signIn}>
  <TextField
    label={words.signIn.username}
    autocomplete="username"
    autocapitalize="off"
    required
    bind:value={username}
  />
  <TextField
    label={words.signIn.password}
    type="password"
    autocomplete="current-password"
    required
    bind:value={password}
  />
</Form>
