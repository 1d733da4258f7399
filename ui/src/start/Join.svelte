<!-- A dialog that takes a join code, typed or from a file, and joins that host. -->
<script lang="ts">
  import { Button, Dialog, messageOf, Notice, TextField } from '$lib/components';
  import { join, pickPaths, readJoinCode } from '$lib/desktop';
  import { FileText } from '$lib/icons';
  import { t } from './text';

  interface Props {
    role: 'runner' | 'standby';
    code: string;
    onclose: () => void;
  }

  let { role, code = $bindable(), onclose }: Props = $props();

  let fault = $state('');

  async function pick() {
    const [file] = await pickPaths({ title: t.join.code, directory: false, multiple: false });
    try {
      fault = '';
      if (file) code = await readJoinCode(file);
    } catch (error) {
      fault = messageOf(error);
    }
  }
</script>

<Dialog
  title={t[role].title}
  action={t[role].start}
  onsubmit={() => join(code, role === 'standby')}
  {onclose}
>
  <p>{t[role].hint}</p>
  <TextField
    label={t.join.code}
    hint={t.join.codeHint}
    maxlength={300}
    literal
    required
    bind:value={code}
  />
  <div><Button icon={FileText} onclick={pick}>{t.join.fromFile}</Button></div>
  {#if fault}<Notice tone="bad"><p class="typed">{fault}</p></Notice>{/if}
</Dialog>
