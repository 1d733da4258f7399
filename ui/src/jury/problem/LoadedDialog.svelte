<!-- Shows a dialog once what it edits has loaded, or else why that has failed. -->
<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import type { Resource } from '$lib/api/resource.svelte';
  import { Dialog, Loaded } from '$lib/components';

  interface Props {
    title: string;
    resource: Resource<Value>;
    onclose: () => void;
    children: Snippet<[Value]>;
  }

  let { title, resource, onclose, children }: Props = $props();
</script>

{#if resource.value !== undefined}
  {@render children(resource.value)}
{:else if resource.error}
  <Dialog {title} {onclose}><Loaded {resource} {children} /></Dialog>
{/if}
