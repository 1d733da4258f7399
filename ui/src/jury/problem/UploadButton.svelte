<!-- A button that chooses files and stores them on the host, so that a draft can keep them. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { FileButton } from '$lib/components';
  import { store } from './blobs';
  import { t } from './text';
  import { pending } from './uploads.svelte';

  interface Props {
    label: string;
    accept?: string;
    multiple?: boolean;
    isText?: boolean;
    onstored: (files: Api['NamedFile'][]) => void;
  }

  let { label, isText, onstored, ...rest }: Props = $props();

  let own = $state(0);

  async function upload(files: File[]) {
    const named = async (file: File) => ({ name: file.name, blob: await store(file, isText) });
    own++;
    pending.uploads++;
    try {
      onstored(await Promise.all(files.map(named)));
    } finally {
      own--;
      pending.uploads--;
    }
  }
</script>

<FileButton label={own > 0 ? t.files.uploading : label} small {...rest} onpick={upload} />
