<!-- An appeal, with the jury's answer and what became of the score. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Api } from '../api/types';
  import { formatMoment, formatScore } from '../format';
  import { strings } from '../text';
  import AppealBadge from './AppealBadge.svelte';

  let { appeal, children }: { appeal: Api['AppealView']; children?: Snippet } = $props();

  const { answer, score } = $derived(appeal);
  const change = $derived.by(() => {
    if (score == null || answer?.score == null) return undefined;
    const [before, after] = [formatScore(score), formatScore(answer.score)];
    return before === after ? strings.appeals.same(after) : strings.appeals.changed(before, after);
  });
</script>

<div class="stack tight">
  <div class="row">
    <AppealBadge state={!answer ? 'open' : answer.is_upheld ? 'upheld' : 'rejected'} />
    <span class="grow muted small">{formatMoment(appeal.at)}</span>
    {@render children?.()}
  </div>
  <p class="typed">{appeal.text}</p>
  {#if answer}
    <div class="answer">
      <p class="muted small">
        {[strings.appeals.answer, answer.by, change].filter(Boolean).join(' · ')}
      </p>
      <p class="typed">{answer.text}</p>
    </div>
  {/if}
</div>

<style>
  .answer {
    padding-left: var(--space-3);
    border-left: 3px solid var(--line);
  }
</style>
