<!-- A form with a submit button that shows progress and errors. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';
  import { messageOf } from './toasts.svelte';

  interface Props {
    /** The text of the button. */
    action?: string;
    danger?: boolean;
    disabled?: boolean;
    layout?: 'start' | 'end' | 'full';
    /** Keeps the button visible at the bottom of a long page or dialog. */
    sticky?: boolean;
    /** A rejection is shown above the button, and the fields keep what was typed. */
    onsubmit: () => unknown;
    buttons?: Snippet;
    children?: Snippet;
  }

  let {
    action,
    danger,
    disabled,
    layout = 'start',
    sticky,
    onsubmit,
    buttons,
    children,
  }: Props = $props();

  let busy = $state(false);
  let error = $state('');

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (busy) return;
    busy = true;
    error = '';
    try {
      await onsubmit();
    } catch (thrown) {
      error = messageOf(thrown);
    } finally {
      busy = false;
    }
  }
</script>

<form class="stack" onsubmit={submit}>
  {@render children?.()}
  <div class={['stack', { sticky }]}>
    {#if error}<Notice tone="bad">{error}</Notice>{/if}
    <div class="row {layout}">
      {#if layout === 'end'}{@render buttons?.()}{/if}
      <Button kind={danger ? 'danger' : 'primary'} submits {busy} {disabled}>
        {action ?? strings.save}
      </Button>
      {#if layout !== 'end'}{@render buttons?.()}{/if}
    </div>
  </div>
</form>

<style>
  .sticky {
    position: sticky;
    bottom: 0;
    margin-block: calc(-1 * var(--space-2)) calc(-1 * var(--space-4));
    padding-block: var(--space-2) var(--space-4);
    background: var(--ground, var(--page));
  }

  .end {
    justify-content: flex-end;
  }

  .full {
    display: grid;
  }
</style>
