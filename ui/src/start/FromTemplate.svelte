<!-- A dialog that creates an event which is set up like an earlier one. -->
<script lang="ts">
  import { Checkbox, Dialog, TextField } from '$lib/components';
  import type { EventTemplate } from '$lib/desktop';
  import { t } from './text';

  interface Props {
    folder: string;
    oncreate: (name: string, template: EventTemplate) => Promise<void>;
    onclose: () => void;
  }

  let { folder, oncreate, onclose }: Props = $props();

  let name = $state('');
  let keepsTeams = $state(false);
  let keepsProblems = $state(false);
</script>

<Dialog
  title={t.template.title}
  action={t.createAction}
  onsubmit={() => oncreate(name, { folder, keepsTeams, keepsProblems })}
  {onclose}
>
  <p class="muted">{t.template.hint}</p>
  <TextField label={t.name} placeholder={t.namePlaceholder} maxlength={100} bind:value={name} />
  <div class="stack tight">
    <Checkbox label={t.template.teams} bind:checked={keepsTeams} />
    <Checkbox label={t.template.problems} bind:checked={keepsProblems} />
  </div>
</Dialog>
