<!-- The host's alarms, shown above every page. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Notice } from '$lib/components';
  import { X } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';

  const contest = getJuryContest();
  const STOP_JUDGING: Api['AlarmKind'][] = ['isolation', 'disk', 'no_machine'];
  const FAULTS: Api['AlarmKind'][] = ['judge_error', 'failed_write', 'damage'];
  const places: Partial<Record<Api['AlarmKind'], string>> = {
    isolation: juryLink('doctor'),
    damage: juryLink('judging'),
    no_machine: juryLink('judging'),
    machines_differ: juryLink('judging'),
    bad_machine: juryLink('judging'),
    judge_error: juryLink('submissions'),
    link: juryLink('machines'),
    backup: juryLink('event'),
  };

  let dismissed: string[] = $state([]);
  const alarms = $derived(
    contest.alarms.value?.filter((it) => !dismissed.includes(it.message)) ?? [],
  );
</script>

{#if alarms.length > 0}
  <section class="stack tight screen-only" aria-label={common.alarms}>
    {#each alarms as { kind, message } (kind + message)}
      {@const stopsJudging = STOP_JUDGING.includes(kind)}
      <Notice tone={stopsJudging || FAULTS.includes(kind) ? 'bad' : 'warn'}>
        <p class="typed">{message}</p>
        {#snippet actions()}
          {#if places[kind]}<Button small href={places[kind]}>{common.lookIntoIt}</Button>{/if}
          {#if !stopsJudging}<Button
              kind="quiet"
              small
              icon={X}
              label={strings.dismiss}
              onclick={() => dismissed.push(message)}
            />{/if}
        {/snippet}
      </Notice>
    {/each}
  </section>
{/if}
