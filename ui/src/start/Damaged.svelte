<!-- A dialog that says what a damaged event has lost, and offers the ways to go on. -->
<script lang="ts">
  import { Button, Dialog } from '$lib/components';
  import type { Damage } from '$lib/desktop';
  import { t as all } from './text';

  interface Props {
    folder: string;
    damage: Damage;
    onopen: (folder: string, acceptsLoss?: boolean) => Promise<void>;
    onclose: () => void;
  }

  let { folder, damage, onopen, onclose }: Props = $props();

  const t = all.damaged;
  const { message, backup, is_acceptable } = $derived(damage);
</script>

<Dialog title={t.title} {onclose}>
  <p class="typed">{message}</p>
  {#if backup}<p class="muted">{t.restoreHint}</p>{/if}
  <div class="row">
    {#if backup}<Button kind="primary" onclick={() => onopen(backup)}>{t.restore}</Button>{/if}
    {#if is_acceptable}<Button onclick={() => onopen(folder, true)}>{t.accept}</Button>{/if}
  </div>
</Dialog>
