<!-- Lists and edits the accounts of admins, judges and staff. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Button,
    Card,
    confirmThen,
    Dialog,
    Empty,
    Loaded,
    Output,
    Select,
    Table,
    TextField,
  } from '$lib/components';
  import { KeyRound, Pencil, Plus, Trash, Users } from '$lib/icons';
  import { strings } from '$lib/text';
  import Disable from '../components/Disable.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import EditRole from './EditRole.svelte';
  import { t as all } from './text';

  const t = all.accounts;
  const accounts = new Resource(() => unwrap(api.GET('/api/v1/accounts')), ['teams']);
  const roles = optionsOf(common.roles).filter(([role]) => role !== 'team');
  let draft: Api['NewAccount'] | undefined = $state();
  let edited: Api['JuryAccount'] | undefined = $state.raw();
  let issued: { username: string; password: string } | undefined = $state();

  /** A colleague may have changed the role since the dialog opened. */
  const current = (account: Api['JuryAccount']) =>
    accounts.value?.find((it) => it.username === account.username) ?? account;

  async function save(typed: Api['NewAccount']) {
    const { role } = typed.replaces ? current(typed) : typed;
    const body = { ...typed, role, password: typed.password || null };
    const { password } = await unwrap(api.POST('/api/v1/accounts', { body }));
    if (!body.password) issued = { username: body.username, password };
  }

  const remove = (username: string) =>
    confirmThen(
      { title: t.removeTitle(username), body: t.removeBody, action: common.remove, danger: true },
      () => unwrap(api.DELETE('/api/v1/accounts/{username}', { params: { path: { username } } })),
    );
</script>

<Card title={all.tabs.accounts} hint={t.hint} flush>
  {#snippet actions()}<Button
      small
      icon={Plus}
      onclick={() => (draft = { username: '', role: 'judge', replaces: false })}
    >
      {t.add}
    </Button>{/snippet}
  <Loaded resource={accounts}>
    {#snippet children(accounts)}
      {#if accounts.length > 0}
        <Table
          label={all.tabs.accounts}
          items={accounts}
          key={(it) => it.username}
          steady
          columns={[strings.signIn.username, t.role, [common.actions, 'quiet shrink']]}
        >
          {#snippet row({ username, role })}
            <th scope="row">{username}</th>
            <td>{common.roles[role]}</td>
            <td class="shrink">
              <Button
                kind="quiet"
                small
                icon={Pencil}
                label={common.on(t.changeRole, username)}
                onclick={() => (edited = { username, role })}
              />
              <Button
                kind="quiet"
                small
                icon={KeyRound}
                label={common.on(t.change, username)}
                onclick={() => (draft = { username, role, replaces: true })}
              />
              <Disable {username} />
              <Button
                kind="quiet"
                small
                icon={Trash}
                label={common.on(common.remove, username)}
                onclick={() => remove(username)}
              />
            </td>
          {/snippet}
        </Table>
      {:else}
        <Empty icon={Users} title={t.none} />
      {/if}
    {/snippet}
  </Loaded>
</Card>

{#if draft}
  <Dialog
    title={draft.replaces ? t.change : t.add}
    onsubmit={() => draft && save(draft)}
    onclose={() => (draft = undefined)}
  >
    <TextField
      label={strings.signIn.username}
      literal
      required
      disabled={draft.replaces}
      bind:value={draft.username}
    />
    {#if !draft.replaces}<Select
        label={t.role}
        hint={t.roleHint}
        options={roles}
        bind:value={draft.role}
      />{/if}
    <TextField
      label={strings.signIn.password}
      hint={t.passwordHint}
      autocomplete="off"
      literal
      bind:value={draft.password}
    />
  </Dialog>
{:else if edited}
  <EditRole account={current(edited)} {roles} onclose={() => (edited = undefined)} />
{:else if issued}
  <Dialog title={t.issued(issued.username)} onclose={() => (issued = undefined)}>
    <p>{t.issuedHint}</p>
    <Output title={strings.signIn.password} text={issued.password} />
  </Dialog>
{/if}
