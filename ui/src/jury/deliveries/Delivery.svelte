<!-- One balloon or printout in a list, with buttons to claim it and to mark it delivered. -->
<script lang="ts" module>
  import type { Api } from '$lib/api/types';

  export type Handled = Pick<Api['Balloon'], 'team_name' | 'location' | 'handler' | 'is_done'>;
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { Button } from '$lib/components';
  import { Check } from '$lib/icons';
  import Claim from '../components/Claim.svelte';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    delivery: Handled;
    subject: string;
    onhandle: (isClaimed: boolean, isDone: boolean) => Promise<unknown>;
    tag: Snippet;
    children: Snippet;
  }

  let { delivery, subject, onhandle, tag, children }: Props = $props();

  const { team_name, location, handler, is_done } = $derived(delivery);
</script>

<div class="row delivery">
  {@render tag()}
  <div class="text">
    <strong class="typed">{location ? `${t.seat(location)} · ` : ''}{team_name}</strong>
    <p class="muted small typed">{@render children()}</p>
  </div>
  <div class="row">
    {#if is_done}
      <Button
        small
        kind="quiet"
        label={common.on(t.undo, subject)}
        onclick={() => onhandle(false, false)}
      >
        {t.undo}
      </Button>
    {:else}
      <Claim {handler} {subject} onclaim={(isClaimed) => onhandle(isClaimed, false)} />
      <Button
        small
        icon={Check}
        label={common.on(t.deliver, subject)}
        onclick={() => onhandle(true, true)}
      >
        {t.deliver}
      </Button>
    {/if}
  </div>
</div>

<style>
  .delivery {
    justify-content: flex-end;
    column-gap: var(--space-3);
  }

  .text {
    flex: 1 1 13rem;
  }
</style>
