<!-- Says that a submission waits in the outbox, or that the server has refused it. -->
<script lang="ts">
  import { Button, Notice } from '$lib/components';
  import { strings } from '$lib/text';
  import type { TeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import type { Outgoing } from './outbox.svelte';

  interface Props {
    contest: TeamContest;
    outgoing: Outgoing;
    /** Adds a link to the problem. */
    isElsewhere?: boolean;
  }

  let { contest, outgoing, isElsewhere }: Props = $props();

  const { request, refusal, isDelayed } = $derived(outgoing);
  const name = $derived(contest.problemTitle(request.problem));
  const cause = $derived(contest.view.phase === 'paused' ? t.outbox.paused : t.outbox.offline);
</script>

{#if refusal || isDelayed}
  <Notice
    tone={refusal ? 'bad' : 'warn'}
    title={refusal ? t.outbox.refused(name) : t.outbox.waiting(name)}
  >
    <p>{refusal ?? cause}</p>
    {#if !refusal && !contest.outbox.isStored}<p>{t.outbox.notStored}</p>{/if}
    {#snippet actions()}
      {#if isElsewhere}
        <Button small href={contest.link('problems', request.problem)}>{strings.open}</Button>
      {/if}
      <Button small onclick={() => contest.outbox.discard(request.problem)}>
        {refusal ? strings.dismiss : t.outbox.stop}
      </Button>
    {/snippet}
  </Notice>
{/if}
