<script lang="ts">
  import { copyText } from '$lib/clipboard';
  import { Button, Card, Empty, Notice, Page, toast } from '$lib/components';
  import QrCode from '$lib/components/QrCode.svelte';
  import { isDesktop } from '$lib/desktop';
  import { Copy, Download, KeyRound, Printer } from '$lib/icons';
  import { words } from '$lib/text';
  import { getDesk, juryLink } from '../desk.svelte';
  import { common } from '../text';
  import { downloadCsv, tableText } from './csv';
  import { issued } from './issued.svelte';
  import { t } from './text';

  /** `slips` for all, or else one username. */
  let { id }: { id: string } = $props();

  const desk = getDesk();
  const accounts = $derived(issued.of(desk).filter((it) => id === 'slips' || it.username === id));
  const url = $derived(desk.host.value?.urls[0] ?? location.origin);

  const rows = $derived([
    ['id', 'name', 'username', 'password'],
    ...accounts.map(({ team, username, password }) => [
      team?.id ?? '',
      team?.name ?? '',
      username,
      password ?? '',
    ]),
  ]);

  /** The window cannot save a file that a page has made. */
  function copy() {
    if (!copyText(tableText(rows, '\t'))) throw new Error(words.copyFailed);
    toast(words.copied);
  }
</script>

<Page title={t.slips} back={{ href: juryLink('teams'), label: common.sections.teams }}>
  {#snippet actions()}
    {#if accounts.length > 0}
      <Button href={juryLink('overview')}>{t.next}</Button>
      {#if isDesktop}<Button icon={Copy} onclick={copy}>{t.copy}</Button>{:else}<Button
          icon={Download}
          onclick={() => downloadCsv(t.fileName, rows)}
        >
          {t.download}
        </Button>{/if}
      <Button kind="primary" icon={Printer} onclick={() => print()}>{common.print}</Button>
    {/if}
  {/snippet}
  {#if accounts.length > 0}
    <div class="screen-only"><Notice tone="warn">{t.slipsHint}</Notice></div>
    <ul class="plain slips">
      {#each accounts as { team, role, username, password } (username)}
        <li>
          <div class="grow">
            <p class="muted small">
              {[desk.view.settings.name, team?.location].filter(Boolean).join(' · ')}
            </p>
            <h2>{team?.name ?? common.roles[role]}</h2>
            <p class="address">{url.replace(/\/$/, '')}</p>
            <dl>
              <dt class="muted">{words.signIn.username}</dt>
              <dd class="mono">{username}</dd>
              <dt class="muted">{words.signIn.password}</dt>
              <dd class="mono">{password}</dd>
            </dl>
          </div>
          <QrCode text={url} size="5.5rem" />
        </li>
      {/each}
    </ul>
  {:else}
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

  @media print {
    .slips {
      grid-template-columns: 1fr 1fr;
      gap: 0;
    }
  }
</style>
