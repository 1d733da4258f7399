<!-- Shows who is handling an item, and lets the user claim or release it. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import { Badge, Button } from '$lib/components';
  import { Hand } from '$lib/icons';
  import { common } from '../text';

  interface Props {
    handler: string | null | undefined;
    subject: string;
    onclaim: (isClaimed: boolean) => Promise<unknown>;
  }

  let { handler, subject, onclaim }: Props = $props();

  const isOwn = $derived(handler === session.user?.username);
  const action = $derived(isOwn ? common.release : common.claim);
</script>

{#if handler}<Badge tone={isOwn ? 'accent' : 'warn'} icon={Hand}>
    {isOwn ? common.handledByYou : common.handledBy(handler)}
  </Badge>{/if}
<Button small label={common.on(action, subject)} onclick={() => onclaim(!isOwn)}>{action}</Button>
