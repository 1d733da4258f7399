<!-- A modal dialog, which can be a form. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { AnyDraft } from '../draft.svelte';
  import { X } from '../icons';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import Form from './Form.svelte';

  interface Props {
    title: string;
    wide?: boolean;
    action?: string;
    danger?: boolean;
    disabled?: boolean;
    /** Cancel discards the draft. Leaving the dialog in any other way keeps it. */
    draft?: AnyDraft;
    /** If set, the dialog is a form, and closes once this function has succeeded. */
    onsubmit?: () => unknown;
    onclose: () => void;
    children: Snippet;
  }

  let { title, wide, action, danger, disabled, draft, onsubmit, onclose, children }: Props =
    $props();

  let dialog: HTMLDialogElement | undefined;
  const close = () => dialog?.close();

  function open(element: HTMLDialogElement) {
    dialog = element;
    element.showModal();
    element
      .querySelector<HTMLElement>('input:not([type=file], :disabled), textarea, select')
      ?.focus();
  }

  function cancel() {
    draft?.discard();
    close();
  }
</script>

<dialog class={{ wide }} aria-label={title} {onclose} {@attach open}>
  <div class="stack">
    <div class="top">
      <h2 class="grow typed">{title}</h2>
      <Button kind="quiet" small icon={X} label={strings.close} onclick={close} />
    </div>
    {#if onsubmit}
      <Form {action} {danger} {disabled} {draft} layout="end" sticky {onsubmit} onsuccess={close}>
        {@render children()}
        {#snippet buttons()}<Button onclick={cancel}>{strings.cancel}</Button>{/snippet}
      </Form>
    {:else}
      {@render children()}
    {/if}
  </div>
</dialog>

<style>
  dialog {
    --ground: var(--surface);

    width: min(31rem, 100vw - 1.5rem);
    max-width: none;
    padding: 0;
    border: 1px solid var(--line);
    border-radius: var(--radius-lg);
    background: var(--surface);
    box-shadow: var(--shadow-lg);
    color: var(--text);
    text-align: left;
    white-space: normal;

    &::backdrop {
      background: rgb(10 12 24 / 55%);
    }
  }

  dialog > .stack {
    padding: var(--space-4) var(--space-5) var(--space-5);
  }

  .wide {
    width: min(58rem, 100vw - 1.5rem);
  }

  .top {
    display: flex;
    align-items: center;
    margin-right: calc(-1 * var(--space-2));
  }
</style>
