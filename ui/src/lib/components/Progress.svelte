<!-- A progress bar. -->
<script lang="ts">
  /** Without a total, the bar is indeterminate. */
  let { label, done = 0, total = 0 }: { label: string; done?: number; total?: number } = $props();

  const percent = $derived(total > 0 ? Math.min(100, Math.round((100 * done) / total)) : undefined);
</script>

<div class="track" role="progressbar" aria-label={label} aria-valuenow={percent}>
  <div class={['bar', { endless: percent === undefined }]} style:width="{percent ?? 30}%"></div>
</div>

<style>
  .track {
    min-width: 4rem;
    height: 0.375rem;
    overflow: hidden;
    border-radius: 1rem;
    background: var(--hover);
  }

  .bar {
    height: 100%;
    border-radius: inherit;
    background: var(--accent-solid);
    transition: width 0.2s;
  }

  .endless {
    animation: sweep 1.2s ease-in-out infinite;
  }

  @keyframes sweep {
    from {
      transform: translateX(-100%);
    }

    to {
      transform: translateX(340%);
    }
  }
</style>
