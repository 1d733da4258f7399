<!-- Login slips to print, for the passwords that were just set. -->
<script lang="ts">
  import { copyText } from '$lib/clipboard';
  import { Button, Card, Empty, Notice, Page, toast } from '$lib/components';
  import QrCode from '$lib/components/QrCode.svelte';
  import { Copy, Download, KeyRound } from '$lib/icons';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { onPrinted } from '$lib/paper/printing.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { downloadCsv, tableText } from './csv';
  import { issued } from './issued.svelte';
  import { t } from './text';

  /** `id` is one username, or `slips` for all accounts. */
  let { id }: { id: string } = $props();

  const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;
  const contest = getJuryContest();
  const accounts = $derived(
    issued
      .slips(contest.ownLogins)
      .filter((it) => id === 'slips' || it.username === id)
      .sort((a, b) => naturalOrder(a.username, b.username)),
  );
  const url = $derived(contest.host.value?.urls[0] ?? location.origin);

  const rows = $derived([
    ['id', 'name', 'username', 'password'],
    ...accounts.map(({ team, username, password }) => [
      team?.id ?? '',
      team?.name ?? '',
      username,
      password,
    ]),
  ]);

  function noteSaved() {
    if (contest.logins.value) issued.noteSaved(accounts, contest.logins.value);
  }

  onPrinted(noteSaved);

  function copy() {
    if (!copyText(tableText(rows, '\t'))) throw new Error(strings.copyFailed);
    toast(strings.copied);
    noteSaved();
  }

  const download = () => downloadCsv(t.fileName, rows, noteSaved);
</script>

<Page title={t.slips} back={{ href: juryLink('teams'), label: common.sections.teams }}>
  {#snippet actions()}
    {#if accounts.length > 0}
      <Button href={juryLink('overview')}>{t.next}</Button>
      <Button icon={Copy} onclick={copy}>{t.copy}</Button>
      <Button icon={Download} onclick={download}>{t.download}</Button>
      <PrintButtons />
    {/if}
  {/snippet}
  {#if accounts.length > 0}
    <div class="screen-only"><Notice tone="warn">{t.slipsHint}</Notice></div>
    <ul class="plain slips">
      {#each accounts as { team, role, username, password } (username)}
        <li>
          <div class="grow">
            <p class="muted small">
              {[contest.view.settings.name, team?.location].filter(Boolean).join(' · ')}
            </p>
            <h2>{team?.name ?? common.roles[role]}</h2>
            <p class="address">{url.replace(/\/$/, '')}</p>
            <dl>
              <dt class="muted">{strings.signIn.username}</dt>
              <dd class="mono">{username}</dd>
              <dt class="muted">{strings.signIn.password}</dt>
              <dd class="mono">{password}</dd>
            </dl>
          </div>
          <QrCode text={url} size="5.5rem" />
        </li>
      {/each}
    </ul>
  {:else if !contest.logins.isLoading}
    <Card><Empty icon={KeyRound} title={t.noSlips} hint={t.noSlipsHint} /></Card>
  {/if}
</Page>

<style>
  .slips {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 20rem), 1fr));
    gap: var(--space-3);
  }

  li {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-3) var(--space-3) var(--space-4);
    border: 1px dashed var(--line-strong);
    background: var(--surface);
    overflow-wrap: anywhere;
    break-inside: avoid;
  }

  .address {
    margin-block: var(--space-1);
    font-weight: 550;
  }

  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: baseline;
    column-gap: var(--space-3);
  }

  dd {
    font-size: var(--text-md);
    font-weight: 650;
  }

  /* Slips are set like words in lines, which no browser cuts through. */
  @media print {
    .slips {
      display: block;
      font-size: 0;
      orphans: 1;
      widows: 1;
    }

    li {
      display: inline-flex;
      width: 50%;
      min-height: 38mm;
      font-size: var(--text-md);
      vertical-align: top;
    }
  }
</style>
