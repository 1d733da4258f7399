<!-- A dialog that says which system to shadow. It keeps no draft, as it holds a password. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Checkbox, Dialog, Notice, Select, TextField } from '$lib/components';
  import { Cancelled } from '$lib/components/confirm.svelte';
  import PathField from '$lib/desktop/PathField.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';

  let { source, onclose }: { source?: Api['ShadowSource']; onclose: () => void } = $props();

  const contest = getJuryContest();
  const known = untrack(() => source);
  const isSaved = known !== undefined && !known.address.includes('://');
  let kind: keyof typeof t.kinds = $state(isSaved ? 'package' : 'api');
  let path = $state(isSaved ? known.address : '');
  let address = $state(isSaved ? '' : (known?.address ?? ''));
  let username = $state(known?.username ?? '');
  let password = $state('');
  let offered: string | null | undefined = $state();
  let isTrusted = $state(false);

  async function start() {
    const login = { username, password, certificate: isTrusted ? offered : undefined };
    const url = address.includes('://') ? address : `https://${address.trim()}`;
    const given = kind === 'api' ? { address: url, ...login } : { address: path };
    const options = { ...contest.requestOptions, body: { ...given, problems: {}, languages: {} } };
    const reply = await unwrap(api.PUT('/api/v1/contests/{contest}/shadow', options));
    [offered, isTrusted] = [reply.untrusted_certificate, false];
    if (offered) throw new Cancelled();
  }
</script>

<Dialog title={t.start} action={t.startAction} onsubmit={start} {onclose}>
  <Select
    label={t.kind}
    options={[
      ['api', t.kinds.api],
      ['package', t.kinds.package],
    ]}
    bind:value={kind}
  />
  {#if kind === 'api'}
    <TextField label={t.address} hint={t.addressHint} literal required bind:value={address} />
    <TextField label={t.username} hint={t.usernameHint} autocomplete="off" bind:value={username} />
    <TextField
      label={t.password}
      hint={known?.username ? t.passwordKept : undefined}
      type="password"
      autocomplete="off"
      bind:value={password}
    />
    {#if offered}
      <Notice tone="warn" title={t.untrusted}>
        <p>{t.untrustedBody}</p>
        <p class="mono small typed">{offered}</p>
      </Notice>
      <Checkbox label={t.trust} bind:checked={isTrusted} />
    {/if}
  {:else}
    <PathField
      label={t.path}
      hint={t.pathHint}
      browse={common.browse}
      picks="file"
      required
      bind:value={path}
    />
  {/if}
</Dialog>
