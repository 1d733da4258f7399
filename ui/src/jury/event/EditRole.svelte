<!-- A dialog that changes a jury account's role, and keeps its password. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Dialog, Select } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { common } from '../text';
  import { t as all } from './text';

  interface Props {
    account: Api['JuryAccount'];
    roles: (readonly [Api['Role'], string])[];
    onclose: () => void;
  }

  let { account, roles, onclose }: Props = $props();

  const t = all.accounts;
  // svelte-ignore state_referenced_locally (the dialog is for one account)
  const { username } = account;
  const draft = new Draft(`role:${username}`, () => ({ role: account.role }), {
    role: [t.role, (role: Api['Role']) => common.roles[role]],
  });

  const save = () =>
    unwrap(
      api.PUT('/api/v1/accounts/{username}', {
        params: { path: { username } },
        body: { ...draft.value, base: draft.base },
      }),
    );
</script>

<Dialog title={common.on(t.changeRole, username)} {draft} onsubmit={save} {onclose}>
  <Select label={t.role} hint={t.roleHint} options={roles} bind:value={draft.value.role} />
  <p class="muted small">{t.roleKeepsPassword}</p>
</Dialog>
