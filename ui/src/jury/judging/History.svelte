<!-- Charts of throughput and waiting time, minute by minute. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Card } from '$lib/components';
  import { formatMillis, formatTimeOfDay, MINUTE } from '$lib/format';
  import Plot from '$lib/plots/Plot.svelte';
  import { t } from './text';

  const REFRESH_MS = 5000;
  const [MIN_MINUTES, MAX_MINUTES] = [15, 90];

  const history = new Resource(() => unwrap(api.GET('/api/v1/grader/history')));
  $effect(() => {
    const timer = setInterval(history.invalidate, REFRESH_MS);
    return () => clearInterval(timer);
  });

  const last = $derived(Math.floor(serverClock.now / MINUTE));
  const known = $derived(new Map(history.value?.map((it) => [it.start / MINUTE, it])));
  const length = $derived(
    Math.min(MAX_MINUTES, Math.max(MIN_MINUTES, last + 1 - Math.min(...known.keys()))),
  );
  const minutes = $derived(Array.from({ length }, (_, index) => last + 1 - length + index));
  const names = $derived(minutes.map((it) => formatTimeOfDay(it * MINUTE).slice(0, -3)));

  const valuesOf = (field: keyof Api['JudgingMinute']) =>
    minutes.map((it) => known.get(it)?.[field] ?? 0);
</script>

<div class="columns">
  <Card title={t.throughput}>
    <Plot
      label={t.throughput}
      kind="bars"
      {names}
      series={[
        { name: t.judged, tone: 'accent', values: valuesOf('judged') },
        { name: t.rejudged, tone: 'neutral', values: valuesOf('rejudged') },
      ]}
    />
  </Card>
  <Card title={t.waitingTime}>
    <Plot
      label={t.waitingTime}
      kind="lines"
      {names}
      format={formatMillis}
      series={[
        { name: t.longest, tone: 'warn', values: valuesOf('longest_wait') },
        { name: t.mean, tone: 'accent', values: valuesOf('mean_wait') },
      ]}
    />
  </Card>
</div>
