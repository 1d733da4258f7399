<!--
  An input for a path on the host. In the desktop window it can open the system's file dialog.
-->
<script lang="ts">
  import { Button, Field } from '../components';
  import { FolderOpen } from '../icons';
  import { isDesktop, pickPaths } from '.';

  interface Props {
    label: string;
    hint?: string;
    /** The text of the button that opens the system's dialog. */
    browse: string;
    picks?: 'folder' | 'file';
    required?: boolean;
    value: string | null | undefined;
  }

  let { label, hint, browse, picks = 'folder', required, value = $bindable() }: Props = $props();

  async function pick() {
    const [path] = await pickPaths({
      title: label,
      directory: picks === 'folder',
      multiple: false,
    });
    value = path ?? value;
  }
</script>

<Field {label} {hint}>
  {#snippet children(control)}
    <div class="row">
      <input {...control} class="grow mono" spellcheck="false" {required} bind:value />
      {#if isDesktop}<Button icon={FolderOpen} onclick={pick}>{browse}</Button>{/if}
    </div>
  {/snippet}
</Field>
