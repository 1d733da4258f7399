<!-- A judge's mark: its points, the lines that it is about, and its text. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Api } from '../api/types';
  import { Badge } from '../components';
  import { formatSigned } from '../format';
  import { strings } from '../text';

  interface Props {
    mark: Api['MarkView'];
    /** The name of the file, where the submission has several. */
    file?: string;
    children?: Snippet;
  }

  let { mark, file, children }: Props = $props();

  const { points, counts, lines, text, by } = $derived(mark);
  const facts = $derived([file, lines && strings.marks.lines(lines.from, lines.to), by]);
</script>

<div class="row mark">
  {#if points !== 0}
    <Badge tone={!counts ? 'neutral' : points > 0 ? 'good' : 'bad'}>
      {(counts ? strings.marks.points : strings.marks.uncounted)(formatSigned(points))}
    </Badge>
  {/if}
  <div class="grow words">
    <p class="typed">{text}</p>
    {#if facts.some(Boolean)}<p class="muted small">{facts.filter(Boolean).join(' · ')}</p>{/if}
  </div>
  {@render children?.()}
</div>

<style>
  .mark {
    align-items: start;
  }

  .words {
    flex-basis: 10rem;
  }
</style>
