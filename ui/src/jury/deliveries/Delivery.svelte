<!-- One balloon or printout in a list, with buttons to claim it and to mark it delivered. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Api } from '$lib/api/types';
  import { Button } from '$lib/components';
  import { Check } from '$lib/icons';
  import Claim from '../components/Claim.svelte';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    delivery: Pick<Api['Balloon'], 'team_name' | 'location' | 'handler' | 'is_done'>;
    subject: string;
    onhandle: (handling: Api['Handling']) => Promise<unknown>;
    before?: Snippet;
    children: Snippet;
  }

  let { delivery, subject, onhandle, before, children }: Props = $props();

  const { team_name, location, handler, is_done } = $derived(delivery);
</script>

<li class="row">
  {@render before?.()}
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
        onclick={() => onhandle({ is_claimed: false, is_done: false })}
      >
        {t.undo}
      </Button>
    {:else}
      <Claim
        {handler}
        {subject}
        onclaim={(is_claimed) => onhandle({ is_claimed, is_done: false })}
      />
      <Button
        small
        icon={Check}
        label={common.on(t.deliver, subject)}
        onclick={() => onhandle({ is_claimed: true, is_done: true })}
      >
        {t.deliver}
      </Button>
    {/if}
  </div>
</li>

<style>
  li {
    justify-content: flex-end;
    column-gap: var(--space-3);
  }

  .text {
    flex: 1 1 13rem;
  }
</style>
