<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import type { Resource } from '../api/resource.svelte';
  import { LoaderCircle } from '../icons';
  import { words } from '../text';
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
    {#snippet actions()}<Button small onclick={resource.refresh}>{words.retry}</Button>{/snippet}
  </Notice>
{:else}
  <p class="row muted" aria-busy="true"><LoaderCircle size={16} class="spin" />{words.loading}</p>
{/if}

<style>
  /* Most answers come before anyone could read this, so it appears late. */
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
