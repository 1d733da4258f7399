<!-- The uploads under way, as items of a list. -->
<script lang="ts">
  import { Button, Progress } from '$lib/components';
  import { strings } from '$lib/text';
  import { common } from '../text';
  import { uploads } from './importing.svelte';
  import { t } from './text';
</script>

{#each uploads as upload (upload)}
  <li class="row">
    <div class="stack tight grow">
      <p>
        <strong class="typed">{upload.name}</strong>
        <span class="muted small">{t.uploading}</span>
      </p>
      <Progress label={upload.name} done={upload.sent} total={upload.total} />
    </div>
    <Button
      small
      label={common.on(strings.cancel, upload.name)}
      onclick={() => upload.stop.abort()}
    >
      {strings.cancel}
    </Button>
  </li>
{/each}
