<!-- A dialog that leaves a template's code out of the similarity search. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { Dialog, FileButton, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { KIB } from '$lib/format';
  import { common } from '../../text';
  import { t as all } from '../text';
  import { editExclusions } from './exclusions';

  interface Props {
    /** The code to begin with, and the id of the submission that it is from. */
    from?: { submission: string; text: string };
    onclose: () => void;
  }

  let { from, onclose }: Props = $props();

  const MAX_BYTES = 64 * KIB;

  const t = all.similarity;
  const { submission = '', text = '' } = untrack(() => from) ?? {};
  const draft = new Draft(`template:${submission}`, { name: '', text });

  async function read([file]: File[]) {
    if (!file) return;
    if (file.size > MAX_BYTES) throw new Error(t.templateTooLarge);
    draft.value.text = await file.text();
    draft.value.name ||= file.name;
  }
</script>

<Dialog
  title={t.templateTitle}
  action={t.templateAction}
  wide
  {draft}
  onsubmit={() => editExclusions({ action: 'add_template', ...draft.value })}
  {onclose}
>
  <p class="muted">{t.templatesHint}</p>
  <TextField label={common.name} required maxlength={200} bind:value={draft.value.name} />
  <TextField
    label={t.templateCode}
    hint={t.templateHint}
    rows={12}
    literal
    required
    bind:value={draft.value.text}
  />
  <div><FileButton label={t.templateFile} small onpick={read} /></div>
</Dialog>
