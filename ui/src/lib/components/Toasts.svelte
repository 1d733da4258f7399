<!-- Shows the current toasts in a corner of the screen. -->
<script lang="ts">
  import { X } from '../icons';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import { toneIcons } from './Notice.svelte';
  import { dismiss, toasts } from './toasts.svelte';
</script>

<svelte:window
  onhashchange={() =>
    toasts.filter((it) => it.href === location.hash).forEach((it) => dismiss(it.id))}
/>

<section class="toasts screen-only" aria-label={strings.notifications} aria-live="polite">
  {#each toasts as { id, tone, title, detail, href, action } (id)}
    {@const Icon = toneIcons[tone]}
    <div class="toast tone-{tone}">
      <Icon size={18} class="inked" />
      <div class="grow">
        <strong class="typed">{title}</strong>
        {#if detail}<p class="detail typed muted">{detail}</p>{/if}
        {#if href}<p><a {href} onclick={() => dismiss(id)}>{strings.open}</a></p>{/if}
        {#if action}<p><Button small onclick={action.run}>{action.label}</Button></p>{/if}
      </div>
      <Button kind="quiet" small icon={X} label={strings.dismiss} onclick={() => dismiss(id)} />
    </div>
  {/each}
</section>

<style>
  .toasts {
    position: fixed;
    z-index: 30;
    bottom: var(--space-4);
    left: 50%;
    display: grid;
    gap: var(--space-2);
    width: min(24rem, 100vw - 2rem);
    transform: translateX(-50%);
  }

  .toast {
    display: flex;
    align-items: flex-start;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-lg);
    background: var(--surface);
    box-shadow: var(--shadow-lg);
    animation: rise 0.2s ease-out;

    > :global(svg),
    .grow {
      margin-block: 0.3rem;
    }
  }

  .detail {
    max-height: 6em;
    overflow: hidden;
  }

  @keyframes rise {
    from {
      transform: translateY(0.75rem);
    }
  }
</style>
