<!-- A dialog in which a judge submits for a team. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { encoded } from '$lib/api/upload';
  import { Dialog, FileButton, Select } from '$lib/components';
  import { go } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { t } from './text';

  let { onclose }: { onclose: () => void } = $props();

  const contest = getJuryContest();
  let team = $state('');
  let problem = $state('');
  let chosen: File[] = $state.raw([]);

  async function submit() {
    const files = await Promise.all(chosen.map((file) => encoded(file.name, file)));
    const sent = await unwrap(
      api.POST('/api/v1/contests/{contest}/submissions', {
        ...contest.requestOptions,
        body: { team, problem, files },
      }),
    );
    go(juryLink('submissions', sent.id));
  }
</script>

<Dialog
  title={t.submitFor}
  action={t.submit}
  disabled={chosen.length === 0}
  onsubmit={submit}
  {onclose}
>
  <p class="muted">{t.submitHint}</p>
  <Select label={strings.team} options={contest.teamOptions} required bind:value={team} />
  <Select label={strings.problem} options={contest.problemOptions} required bind:value={problem} />
  <div class="row">
    <FileButton label={t.files} multiple onpick={(files) => (chosen = files)} />
    <span class="mono typed">{chosen.map((it) => it.name).join(', ')}</span>
  </div>
</Dialog>
