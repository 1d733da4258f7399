<!-- A dialog that gives one team a new password. -->
<script lang="ts">
  import { Dialog, TextField } from '$lib/components';
  import { strings } from '$lib/text';
  import { t } from './text';

  interface Props {
    name: string;
    onsave: (password: string) => Promise<void>;
    onclose: () => void;
  }

  let { name, onsave, onclose }: Props = $props();

  let password = $state('');
</script>

<Dialog
  title={t.newPasswordTitle(name)}
  action={t.setPassword}
  onsubmit={() => onsave(password)}
  {onclose}
>
  <TextField
    label={strings.signIn.password}
    hint={t.newPasswordHint}
    autocomplete="off"
    literal
    bind:value={password}
  />
</Dialog>
