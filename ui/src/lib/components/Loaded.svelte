<!-- Shows a resource's value once it has loaded, or else a spinner or the error. -->
<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import type { Resource } from '../api/resource.svelte';
  import { LoaderCircle } from '../icons';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';
  import { messageOf } from './toasts.svelte';

  let { resource, children }: { resource: Resource<Value>; children: Snippet<[Value]> } = $props();
</script>

{#if resource.value !== undefined}
  {@render children(resource.value)}
{:else if resource.error}
  <Notice tone="bad">
    {messageOf(resource.error)}
    {#snippet actions()}<Button small onclick={resource.refresh}>{strings.retry}</Button>{/snippet}
  </Notice>
{:else}
  <p class="row muted" aria-busy="true"><LoaderCircle size={16} class="spin" />{strings.loading}</p>
{/if}

<style>
  /*
   * The spinner appears after a delay, because most responses arrive before anyone could read it.
   */
  p {
    justify-content: center;
    padding: var(--space-6);
    animation: appear 0.4s step-end;
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }

    to {
      visibility: visible;
    }
  }
</style>
