<!-- A dialog that dismisses a pair of similar submissions. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { Dialog, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { t as submissions } from '../../submissions/text';
  import { common } from '../../text';
  import { t as all } from '../text';
  import { editExclusions, type Pair } from './exclusions';

  let { pair, onclose }: { pair: Pair; onclose: () => void } = $props();

  const t = all.similarity;
  const { first, second } = untrack(() => pair);
  const draft = new Draft(`dismiss:${first.id}:${second.id}`, { reason: '' });

  const dismiss = () =>
    editExclusions({ action: 'dismiss', submissions: [first.id, second.id], ...draft.value });
</script>

<Dialog title={t.dismissTitle} action={t.dismissAction} {draft} onsubmit={dismiss} {onclose}>
  <p class="typed">{t.dismissBody(first.team_name, second.team_name)}</p>
  <TextField
    label={common.reason}
    hint={submissions.reasonHint}
    required
    bind:value={draft.value.reason}
  />
</Dialog>
