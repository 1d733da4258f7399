<!-- A bar chart or a line chart. -->
<script lang="ts">
  import type { Tone } from '../design/tone';
  import { ticks } from './scale';

  interface Props {
    label: string;
    /** Bars are stacked. */
    kind: 'bars' | 'lines';
    /** The labels along the horizontal axis. */
    names: string[];
    series: { name: string; tone: Tone; values: number[] }[];
    format?: (value: number) => string;
  }

  let { label, kind, names, series, format = String }: Props = $props();

  const HEIGHT = 190;
  const [LEFT, RIGHT, TOP, BOTTOM] = [52, 12, 10, 24];

  let width = $state(400);

  const stacked = (index: number, layers: number) =>
    series.slice(0, layers).reduce((sum, { values }) => sum + (values[index] ?? 0), 0);
  const peaks = $derived(
    kind === 'bars'
      ? names.map((_, index) => stacked(index, series.length))
      : series.flatMap((it) => it.values),
  );
  const marks = $derived(ticks(Math.max(0, ...peaks), 1));
  const band = $derived(Math.max(0, width - LEFT - RIGHT) / Math.max(names.length, 1));
  const barWidth = $derived(Math.min(band * 0.72, 44));
  const namedEvery = $derived(
    Math.ceil((8 * Math.max(1, ...names.map((it) => it.length)) + 14) / band),
  );

  const x = (index: number) => LEFT + (index + 0.5) * band;
  const y = (value: number) =>
    HEIGHT - BOTTOM - (value / (marks.at(-1) ?? 1)) * (HEIGHT - TOP - BOTTOM);
</script>

<figure class="stack tight" bind:clientWidth={width}>
  <svg class="plot" role="img" aria-label={label} width="100%" height={HEIGHT}>
    {#each marks as mark (mark)}
      <line x1={LEFT} x2={width - RIGHT} y1={y(mark)} y2={y(mark)} />
      <text x={LEFT - 8} y={y(mark) + 4} text-anchor="end">{format(mark)}</text>
    {/each}
    {#each names as name, index (index)}
      {#if index % namedEvery === 0}<text x={x(index)} y={HEIGHT - 6} text-anchor="middle">
          {name}
        </text>{/if}
    {/each}
    {#each series as { name, tone, values }, layer (name)}
      <g class="tone-{tone}">
        {#if kind === 'lines'}
          <polyline points={values.map((value, index) => `${x(index)},${y(value)}`).join(' ')} />
        {:else}
          {#each values as value, index (index)}
            <rect
              x={x(index) - barWidth / 2}
              y={y(stacked(index, layer + 1))}
              width={barWidth}
              height={y(0) - y(value)}
              rx="1.5"
            >
              <title>{names[index]} · {name}: {format(value)}</title>
            </rect>
          {/each}
        {/if}
      </g>
    {/each}
  </svg>
  {#if series.length > 1}
    <figcaption class="row small muted">
      {#each series as { name, tone } (name)}<span class="key tone-{tone}">{name}</span>{/each}
    </figcaption>
  {/if}
</figure>

<style>
  rect {
    fill: var(--paint);
  }

  polyline {
    fill: none;
    stroke: var(--paint);
    stroke-width: 2;
    stroke-linejoin: round;
  }

  figcaption {
    justify-content: center;
    column-gap: var(--space-4);
  }

  .key::before {
    content: '';
    display: inline-block;
    width: 0.7em;
    height: 0.7em;
    margin-right: 0.4em;
    border-radius: 0.2em;
    background: var(--paint);
  }
</style>
