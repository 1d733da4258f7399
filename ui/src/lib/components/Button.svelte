<!-- A button, or a link that looks like one. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon } from '../design/tone';
  import { LoaderCircle } from '../icons';
  import { ignoreHeldEnter } from './keys';
  import { toastError } from './toasts.svelte';

  interface Props {
    kind?: 'plain' | 'primary' | 'quiet' | 'danger';
    small?: boolean;
    icon?: Icon;
    /** The accessible name, where the visible text is missing or not enough. */
    label?: string;
    href?: string;
    download?: boolean;
    newTab?: boolean;
    submits?: boolean;
    disabled?: boolean;
    busy?: boolean;
    /** Acts on both clicks of a double click, and repeatedly while a key is held. */
    repeats?: boolean;
    /** While its promise is pending the button is busy, and a rejection is shown as a toast. */
    onclick?: () => unknown;
    children?: Snippet;
  }

  let {
    kind = 'plain',
    small,
    icon,
    label,
    href,
    download,
    newTab,
    submits,
    disabled,
    busy,
    repeats,
    onclick,
    children,
  }: Props = $props();

  let working = $state(false);
  const isBusy = $derived(busy || working);
  const Shown = $derived(isBusy ? LoaderCircle : icon);
  const shared = $derived({
    class: ['button', kind, { small, square: !children }],
    'aria-label': label,
    title: children ? undefined : label,
  });

  async function press(event: MouseEvent) {
    if (isBusy || (event.detail > 1 && !repeats)) return event.preventDefault();
    try {
      const result = onclick?.();
      working = result instanceof Promise;
      await result;
    } catch (error) {
      toastError(error);
    } finally {
      working = false;
    }
  }
</script>

{#snippet content()}
  {#if Shown}<Shown size={small ? 14 : 16} class={isBusy ? 'spin' : ''} />{/if}
  {@render children?.()}
{/snippet}

{#if href}
  <a {...shared} {href} download={download ? '' : undefined} target={newTab ? '_blank' : undefined}>
    {@render content()}
  </a>
{:else}
  <button
    {...shared}
    type={submits ? 'submit' : 'button'}
    {disabled}
    aria-disabled={isBusy || undefined}
    onclick={press}
    onkeydown={repeats ? undefined : ignoreHeldEnter}
  >
    {@render content()}
  </button>
{/if}
