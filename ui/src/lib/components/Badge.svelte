<!-- A short coloured label, with an optional icon. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon, Tone } from '../design/tone';

  interface Props {
    tone?: Tone;
    icon?: Icon;
    spins?: boolean;
    title?: string;
    children: Snippet;
  }

  let { tone = 'neutral', icon: Shown, spins, title, children }: Props = $props();
</script>

<span class="badge figures tone-{tone}" {title}>
  {#if Shown}<Shown size="1.1em" strokeWidth={2.5} class={spins ? 'spin' : ''} />{/if}
  {@render children()}
</span>

<style>
  .badge {
    display: inline-flex;
    align-items: center;
    gap: 0.35em;
    padding: 0.17em 0.65em;
    border-radius: 1em;
    background: var(--wash);
    color: var(--ink);
    font-size: var(--badge-size, var(--text-xs));
    font-weight: 600;
    vertical-align: middle;
    white-space: nowrap;
  }
</style>
