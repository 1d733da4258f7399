<!-- Signs in with a username and a password. -->
<script lang="ts">
  import { api, unwrap } from '../api/client';
  import { session } from '../api/session.svelte';
  import { Form, TextField } from '../components';
  import { strings } from '../text';

  let username = $state('');
  let password = $state('');

  async function signIn() {
    await unwrap(api.POST('/api/v1/session', { body: { username: username.trim(), password } }));
    await session.refresh();
  }
</script>

<Form action={strings.signIn.title} layout="full" onsubmit={signIn}>
  <TextField
    label={strings.signIn.username}
    autocomplete="username"
    autocapitalize="off"
    required
    bind:value={username}
  />
  <TextField
    label={strings.signIn.password}
    type="password"
    autocomplete="current-password"
    required
    bind:value={password}
  />
</Form>
