<!-- A dialog that says which problems and languages here the other system means. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Dialog, Select } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  let { report, onclose }: { report: Api['ShadowReport']; onclose: () => void } = $props();

  type Kind = 'problems' | 'languages';

  const contest = getJuryContest();
  const listed = untrack(() => report);
  const chosen = $state({
    problems: listed.problems.map((it) => it.ours ?? ''),
    languages: listed.languages.map((it) => it.ours ?? ''),
  });
  const ours = $derived({
    problems: contest.problems.value?.map((it) => [it.id, `${it.label}. ${it.name}`] as const),
    languages: contest.languages.value?.map((it) => [it.id, it.name] as const),
  });

  const changed = (kind: Kind) =>
    Object.fromEntries(
      listed[kind].flatMap(({ id, ours }, index) => {
        const choice = chosen[kind][index];
        return choice && choice !== ours ? [[id, choice]] : [];
      }),
    );
  const save = () =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/shadow/matches', {
        ...contest.requestOptions,
        body: { problems: changed('problems'), languages: changed('languages') },
      }),
    );
</script>

<Dialog title={t.matches} wide onsubmit={session.isAdmin ? save : undefined} {onclose}>
  <p class="muted">{t.matchesHint}</p>
  <div class="columns">
    {#each ['problems', 'languages'] as const as kind (kind)}
      <div class="stack">
        <h3>{t[kind]}</h3>
        {#each listed[kind] as match, index (match.id)}
          <Select
            label={match.name}
            options={[...(match.ours ? [] : [['', t.unmatched] as const]), ...(ours[kind] ?? [])]}
            disabled={!session.isAdmin}
            bind:value={chosen[kind][index]}
          />
        {/each}
      </div>
    {/each}
  </div>
</Dialog>
