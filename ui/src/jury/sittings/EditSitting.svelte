<!-- A dialog that sets a team's shift, and its own rule for machines. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Dialog, Select, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { arrange } from './actions';
  import { t } from './text';

  let { sitting, onclose }: { sitting: Api['TeamSitting']; onclose: () => void } = $props();

  const contest = getJuryContest();
  // svelte-ignore state_referenced_locally (the dialog is for one team)
  const { team } = sitting;
  const draft = new Draft(
    `sitting:${contest.id}:${team}`,
    () => ({ shift: sitting.shift ?? '', rule: sitting.machine_rule ?? null }),
    { shift: t.shift, rule: t.rule },
  );

  async function save() {
    const [{ shift, rule }, base] = [draft.value, { ...draft.base }];
    if (shift !== base.shift)
      await arrange(contest, { action: 'set_shift', teams: [team], shift: shift.trim() || null });
    if (rule !== base.rule) await arrange(contest, { action: 'set_machine_rule', team, rule });
  }
</script>

<Dialog title={sitting.name} {draft} onsubmit={save} {onclose}>
  <TextField label={t.shift} hint={t.shiftHint} maxlength={60} bind:value={draft.value.shift} />
  <Select
    label={t.rule}
    hint={draft.value.rule === 'seat' ? t.seatHint : undefined}
    options={[[null, t.asContest], ...optionsOf(t.rules)]}
    bind:value={draft.value.rule}
  />
</Dialog>
