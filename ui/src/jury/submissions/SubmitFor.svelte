<!-- A dialog in which a judge submits for a team. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { encoded } from '$lib/api/upload';
  import { Checkbox, Dialog, FileButton, Select, toastError } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { go } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { rule } from './ruling';
  import { t } from './text';

  let { onclose }: { onclose: () => void } = $props();

  const contest = getJuryContest();
  const draft = new Draft(`submit-for:${contest.id}`, { team: '', problem: '' });
  let chosen: File[] = $state.raw([]);

  const moment = $derived(contest.view.finalized ? 'final' : contest.view.phase);
  const canAdmit = $derived(moment === 'paused' || moment === 'ended');
  let admits = $derived(moment === 'paused');

  async function submit() {
    const files = await Promise.all(chosen.map((file) => encoded(file.name, file))).catch(() => {
      throw new Error(t.unreadable);
    });
    const sent = await unwrap(
      api.POST('/api/v1/contests/{contest}/submissions', {
        ...contest.requestOptions,
        body: { ...draft.value, files },
      }),
    );
    // The submission is stored by now, so a failure here must not invite sending it again.
    if (canAdmit && admits && sent.standing !== 'official')
      await rule(sent.id, { action: 'admit', is_admitted: true }).catch(toastError);
    go(juryLink('submissions', sent.id));
  }
</script>

<Dialog
  title={t.submitFor}
  action={t.submit}
  disabled={chosen.length === 0}
  {draft}
  onsubmit={submit}
  {onclose}
>
  <p class="muted">{t.submitHint} {t.submitsAs[moment]}</p>
  <Select
    label={strings.team}
    options={contest.teamOptions}
    required
    bind:value={draft.value.team}
  />
  <Select
    label={strings.problem}
    options={contest.problemOptions}
    required
    bind:value={draft.value.problem}
  />
  <div class="row">
    <FileButton label={t.files} multiple onpick={(files) => (chosen = files)} />
    <span class="mono typed">{chosen.map((it) => it.name).join(', ')}</span>
  </div>
  {#if canAdmit}<Checkbox label={t.admits} bind:checked={admits} />{/if}
</Dialog>
