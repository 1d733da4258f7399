<!-- The certificates of the contest, or of a combined ranking, ready to print. -->
<script lang="ts">
  import { address } from '$lib/api/client';
  import { Checkbox, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { getContests } from '../contests';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import Handout from './Handout.svelte';
  import Recipients, { queryOf } from './Recipients.svelte';
  import { t } from './text';

  /** `id` is the combined ranking. */
  let { id }: { id?: string } = $props();

  const MAX_CHARS = 100;

  const [contest, contests] = [getJuryContest(), getContests()];
  const ranking = $derived(contest.rankings.value?.find((it) => it.id === id));
  const days = $derived(ranking?.settings?.days.map((it) => it.contest) ?? [contest.id]);
  /** It is never saved, so this browser keeps what was typed for the next certificates. */
  const foot = new Draft('certificates', { date: '', signers: '' });
  let recipients = $state('');
  let isAwarded = $state(false);

  const file = 'certificates.html';
  const query = $derived({
    view: 'revealed',
    awarded: String(isAwarded),
    ...foot.value,
    ...queryOf(recipients),
  });
  const href = $derived(
    id
      ? address('/api/v1/rankings/{ranking}/exports/{file}', { ranking: id, file }, query)
      : address('/api/v1/contests/{contest}/exports/{file}', { contest: contest.id, file }, query),
  );
</script>

<Handout
  title={common.sections.certificates}
  back={id
    ? { href: juryLink('rankings', id), label: ranking?.name ?? common.sections.rankings }
    : { href: juryLink('results'), label: common.sections.results }}
  {href}
  isFrozen={contests.own.some((it) => it.is_frozen && days.includes(it.id))}
>
  <div class="stack tight">
    <Recipients bind:value={recipients} />
    <Checkbox label={t.awarded} bind:checked={isAwarded} />
  </div>
  <TextField label={t.date} maxlength={MAX_CHARS} bind:value={foot.value.date} />
  <TextField label={t.signers} hint={t.signersHint} bind:value={foot.value.signers} />
</Handout>
