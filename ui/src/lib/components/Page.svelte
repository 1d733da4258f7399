<!-- A page's title, heading and actions, above its content. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { attention } from '../attention.svelte';
  import { ArrowLeft } from '../icons';
  import { strings } from '../text';

  interface Props {
    title: string;
    hint?: string;
    back?: { href: string; label: string };
    before?: Snippet;
    actions?: Snippet;
    children: Snippet;
  }

  let { title, hint, back, before, actions, children }: Props = $props();

  const unseen = $derived(attention.count > 0 ? `(${attention.count}) ` : '');
</script>

<svelte:head><title>{unseen}{title} · {strings.product}</title></svelte:head>

<div class="stack">
  <header class="screen-only">
    {#if back}<a class="back small" href={back.href}><ArrowLeft size={14} />{back.label}</a>{/if}
    <div class="row top">
      {@render before?.()}
      <div class="heading">
        <h1>{title}</h1>
        {#if hint}<p class="muted">{hint}</p>{/if}
      </div>
      {#if actions}<div class="row">{@render actions()}</div>{/if}
    </div>
  </header>
  {@render children()}
</div>

<style>
  .top {
    gap: var(--space-3);
    min-height: var(--control-height);
  }

  .heading {
    flex: 1 1 12rem;
  }

  .back {
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
    margin-bottom: var(--space-2);
    font-weight: 550;
    text-decoration: none;
  }
</style>
