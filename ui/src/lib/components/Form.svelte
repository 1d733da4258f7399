<!-- A form with a submit button that shows progress and errors. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { AnyDraft } from '../draft.svelte';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import { Cancelled } from './confirm.svelte';
  import Conflicts from './Conflicts.svelte';
  import { ignoreHeldEnter } from './keys';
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
    /** Holds the fields' values. It cannot be saved while a field is in conflict. */
    draft?: AnyDraft;
    /** A rejection is shown above the button, and the fields keep what was typed. */
    onsubmit: () => unknown;
    onsuccess?: () => void;
    buttons?: Snippet;
    children?: Snippet;
  }

  let {
    action,
    danger,
    disabled,
    layout = 'start',
    sticky,
    draft,
    onsubmit,
    onsuccess,
    buttons,
    children,
  }: Props = $props();

  let busy = $state(false);
  let error = $state('');
  const hasConflicts = $derived(Boolean(draft?.conflicts.length));

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (busy || hasConflicts) return;
    busy = true;
    error = '';
    try {
      await (draft ? draft.save(onsubmit) : onsubmit());
      onsuccess?.();
    } catch (thrown) {
      if (!(thrown instanceof Cancelled) && !hasConflicts) error = messageOf(thrown);
    } finally {
      busy = false;
    }
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (it only filters its fields' keys) -->
<form class="stack" onsubmit={submit} onkeydown={ignoreHeldEnter}>
  {#if draft?.isRestored && draft.isChanged}
    <Notice>
      {strings.draft.restored}
      {#snippet actions()}<Button small onclick={draft.discard}>
          {strings.draft.discard}
        </Button>{/snippet}
    </Notice>
  {/if}
  {@render children?.()}
  <div class={['stack', { sticky }]}>
    {#if draft && hasConflicts}<Conflicts {draft} />{/if}
    {#if error}<Notice tone="bad">{error}</Notice>{/if}
    <div class="row {layout}">
      {#if layout === 'end'}{@render buttons?.()}{/if}
      <Button
        kind={danger ? 'danger' : 'primary'}
        submits
        {busy}
        disabled={disabled || hasConflicts}
      >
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
