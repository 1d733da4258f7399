<!-- The address of the contestant site, as text and as a QR code. -->
<script lang="ts">
  import { Card, CopyButton, Notice } from '$lib/components';
  import QrCode from '$lib/components/QrCode.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const [url, ...others] = $derived(contest.host.value?.urls ?? []);
  let width = $state(300);
</script>

{#if url}
  {@const shown = url.replace(/\/$/, '')}
  <Card title={t.address.title}>
    {#snippet actions()}<CopyButton text={url} what={t.address.what} />{/snippet}
    <div class="stack address" bind:clientWidth={width}>
      <strong class="figures" style:font-size="{Math.min(40, (1.7 * width) / shown.length)}px">
        {shown}
      </strong>
      <QrCode text={url} size="13rem" />
      {#if others.length > 0}<p class="muted small typed">
          {t.address.others}
          {others.join(', ')}
        </p>{/if}
    </div>
    {#if /\/\/(127\.|localhost|\[::1\])/.test(url)}<Notice tone="warn">
        {t.address.local}
      </Notice>{/if}
  </Card>
{/if}

<style>
  .address {
    align-items: center;
    text-align: center;
  }

  strong {
    color: var(--accent);
    font-weight: 680;
    letter-spacing: -0.02em;
    white-space: nowrap;
  }
</style>
