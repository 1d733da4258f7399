<!-- The editor for a team's code. CodeMirror is loaded on demand. -->
<script lang="ts">
  import type { Editor, Settings } from './editor';

  let { text = $bindable(), mode, label, hint }: Settings = $props();

  let editor: Editor | undefined = $state.raw();
  let isPlain = $state(!('adoptedStyleSheets' in document));

  /** Loads the editor. If that fails, a plain text area takes its place. */
  function mount(host: HTMLElement) {
    import('./editor').then(
      ({ createEditor }) => {
        if (host.isConnected) editor = createEditor(host, (typed) => (text = typed));
      },
      () => (isPlain = true),
    );
    return () => editor?.destroy();
  }

  $effect(() => editor?.update({ text, mode, label, hint }));
</script>

{#if isPlain}
  <textarea
    class="editor mono"
    aria-label={label}
    placeholder={hint}
    spellcheck="false"
    autocapitalize="off"
    bind:value={text}></textarea>
{:else}
  <div class="editor" {@attach mount}></div>
{/if}

<style>
  .editor {
    height: var(--editor-height, 20rem);
    min-height: 8rem;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
    resize: vertical;

    &:focus-within {
      border-color: var(--accent);
      box-shadow: 0 0 0 1px var(--accent);
    }
  }

  div {
    overflow: hidden;
  }
</style>
