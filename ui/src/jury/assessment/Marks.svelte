<!-- A submission's marks, and what they do to the team's score on the problem. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Button, Card, confirmThen, Notice } from '$lib/components';
  import { formatScore, formatSigned } from '$lib/format';
  import { Plus, Trash } from '$lib/icons';
  import Mark from '$lib/report/Mark.svelte';
  import { fileOf } from '$lib/report/marks';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';

  let { detail, onadd }: { detail: Api['SubmissionDetail']; onadd: () => void } = $props();

  const contest = getJuryContest();
  const isOpen = $derived(!contest.view.finalized);
  const own = $derived(detail.marks.reduce((sum, it) => sum + (it.counts ? it.points : 0), 0));
  const differ = (one: number, other: number) => formatScore(Math.abs(one - other)) !== '0';

  const withdraw = ({ submission, number, text }: Api['MarkView']) =>
    confirmThen(
      { title: t.marks.withdrawTitle, body: text, action: t.marks.withdraw, danger: true },
      () =>
        unwrap(
          api.DELETE('/api/v1/submissions/{submission}/marks/{number}', {
            params: { path: { submission, number } },
          }),
        ),
    );
</script>

<Card title={t.marks.title}>
  {#snippet actions()}
    {#if isOpen}<Button small icon={Plus} onclick={onadd}>{t.marks.add}</Button>{/if}
  {/snippet}
  {#each detail.marks as mark (mark.number)}
    <Mark {mark} file={fileOf(detail, mark)}>
      {#if isOpen}<Button
          kind="quiet"
          small
          icon={Trash}
          label={common.on(t.marks.withdraw, mark.text)}
          onclick={() => withdraw(mark)}
        />{/if}
    </Mark>
  {:else}
    <p class="muted">
      {!isOpen ? t.marks.allNone : contest.isScored ? t.marks.none : t.marks.noneUnscored}
    </p>
  {/each}
  {#if detail.breakdown && (detail.breakdown.marks !== 0 || own !== 0)}
    {@const { tested, marks, score, max_score } = detail.breakdown}
    {@const isBounded = differ(tested + marks, score)}
    <Notice tone={isBounded ? 'warn' : 'info'}>
      {t.marks.sum(
        formatScore(tested),
        formatSigned(marks),
        formatScore(score),
        formatScore(max_score),
      )}
      {#if differ(own, marks)}{t.marks.elsewhere}{/if}
      {#if isBounded}{t.marks.bounded}{/if}
    </Notice>
  {/if}
</Card>
