<script lang="ts">
  import { api, take } from '$lib/api/client';
  import { encoded } from '$lib/api/upload';
  import { Dialog, FileButton, Select } from '$lib/components';
  import { go } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import { getDesk, juryLink } from '../desk.svelte';
  import { t } from './text';

  let { onclose }: { onclose: () => void } = $props();

  const desk = getDesk();
  let team = $state('');
  let problem = $state('');
  let chosen: File[] = $state.raw([]);

  async function submit() {
    const files = await Promise.all(chosen.map((file) => encoded(file.name, file)));
    const sent = await take(
      api.POST('/api/v1/contests/{contest}/submissions', {
        ...desk.only,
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
  <Select label={words.team} options={desk.teamOptions} required bind:value={team} />
  <Select label={words.problem} options={desk.problemOptions} required bind:value={problem} />
  <div class="row">
    <FileButton label={t.files} multiple onpick={(files) => (chosen = files)} />
    <span class="mono typed">{chosen.map((it) => it.name).join(', ')}</span>
  </div>
</Dialog>
