<!-- Edits the files of one of the jury's programs. Removing all files removes the program. -->
<script lang="ts" module>
  import type { Api } from '$lib/api/types';

  export const programOf = (files: Api['NamedFile'][]): Api['JuryProgram'] => ({
    files,
    language: null,
    entry: null,
    compiler_arguments: [],
  });
</script>

<script lang="ts">
  import FilesField from './FilesField.svelte';

  interface Props {
    label: string;
    hint?: string;
    disabled?: boolean;
    program: Api['JuryProgram'] | null | undefined;
  }

  let { program = $bindable(), ...rest }: Props = $props();

  function write(files: Api['NamedFile'][]) {
    program = files.length > 0 ? { ...(program ?? programOf([])), files } : null;
  }
</script>

<FilesField {...rest} bind:files={() => program?.files ?? [], write} />
