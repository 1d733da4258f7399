<!-- A button that opens the browser's file picker. -->
<script lang="ts">
  import { Upload } from '../icons';
  import { toastError } from './toasts.svelte';

  interface Props {
    label: string;
    accept?: string;
    multiple?: boolean;
    folder?: boolean;
    small?: boolean;
    onpick: (files: File[]) => unknown;
  }

  let { label, accept, multiple, folder, small, onpick }: Props = $props();

  async function pick({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const files = [...(input.files ?? [])];
    // Clear the input, so that choosing the same file again is reported too.
    input.value = '';
    try {
      if (files.length > 0) await onpick(files);
    } catch (error) {
      toastError(error);
    }
  }
</script>

<label class={['button', { small }]}>
  <Upload size={small ? 14 : 16} />
  {label}
  <input class="sr-only" type="file" {accept} {multiple} webkitdirectory={folder} onchange={pick} />
</label>
