<!-- A chart of run times: a row for each solution, and a dot for each test that it ran. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { formatMillis } from '$lib/format';
  import { ticks } from '$lib/plots/scale';
  import { strings } from '$lib/text';
  import { verdictLooks } from '$lib/verdict';
  import { t as all } from './text';

  let { verified, limit }: { verified: Api['Verified'][]; limit: number } = $props();

  const t = all.solutions;
  const [LEFT, RIGHT, TOP, ROW, BOTTOM] = [180, 28, 22, 26, 24];
  const NAME_CHARS = 24;

  let width = $state(600);
  const rows = $derived(
    verified.flatMap(({ name, report }) =>
      report ? [{ name: name.split('/').at(-1) ?? name, tests: report.tests }] : [],
    ),
  );
  const slowest = $derived(
    rows
      .flatMap((it) => it.tests)
      .reduce((max, it) => Math.max(max, it.time_ms, it.time_limit_ms ?? 0), limit),
  );
  const marks = $derived(ticks(slowest * 1.02, 1));
  const bottom = $derived(TOP + rows.length * ROW);
  const x = (millis: number) => LEFT + (millis / (marks.at(-1) ?? 1)) * (width - LEFT - RIGHT);
</script>

<div bind:clientWidth={width}>
  <svg class="plot" role="img" aria-label={t.times} width="100%" height={bottom + BOTTOM}>
    {#each marks as mark (mark)}
      <line x1={x(mark)} x2={x(mark)} y1={TOP} y2={bottom} />
      <text x={x(mark)} y={bottom + 16} text-anchor="middle">{formatMillis(mark)}</text>
    {/each}
    <text class="limit" x={x(limit)} y={TOP - 7} text-anchor="middle">
      {t.limit(formatMillis(limit))}
    </text>
    {#each rows as { name, tests }, row (row)}
      {@const y = TOP + (row + 0.5) * ROW}
      <!-- A language can have a limit of its own. -->
      {@const own = x(tests.find((it) => it.time_limit_ms)?.time_limit_ms ?? limit)}
      <line class="limit" x1={own} x2={own} y1={y - ROW / 2} y2={y + ROW / 2} />
      <text x={LEFT - 14} y={y + 4} text-anchor="end">
        {name.length > NAME_CHARS ? `…${name.slice(1 - NAME_CHARS)}` : name}
      </text>
      {#each tests as test, index (index)}
        {#if test.verdict}
          <circle
            class="tone-{verdictLooks[test.verdict].tone}"
            cx={x(test.time_ms)}
            cy={y}
            r="4.5"
          >
            <title>
              {test.name}: {strings.verdicts[test.verdict]}, {formatMillis(test.time_ms)}
            </title>
          </circle>
        {/if}
      {/each}
    {/each}
  </svg>
</div>

<style>
  circle {
    fill: var(--paint);
    fill-opacity: 0.65;
  }

  line.limit {
    stroke: var(--bad);
    stroke-width: 1.5;
  }

  text.limit {
    fill: var(--bad);
    font-weight: 600;
  }
</style>
