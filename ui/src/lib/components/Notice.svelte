<!-- A coloured message box within a page. -->
<script lang="ts" module>
  import type { Icon, Tone } from '../design/tone';
  import { Bell, CircleAlert, CircleCheck, Info, TriangleAlert } from '../icons';

  export const toneIcons: Record<Tone, Icon> = {
    neutral: Info,
    accent: Bell,
    good: CircleCheck,
    bad: CircleAlert,
    warn: TriangleAlert,
    info: Info,
  };
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    tone?: Tone;
    icon?: Icon;
    title?: string;
    actions?: Snippet;
    children?: Snippet;
  }

  let { tone = 'info', icon, title, actions, children }: Props = $props();

  const Shown = $derived(icon ?? toneIcons[tone]);
</script>

<div class="notice tone-{tone}" role={tone === 'bad' ? 'alert' : undefined}>
  <Shown size="1.2em" class="inked" />
  <div class="text">
    {#if title}<p><strong>{title}</strong></p>{/if}
    {@render children?.()}
  </div>
  {#if actions}<div class="row actions">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2) var(--space-3);
    padding: var(--space-3) var(--space-4);
    border-radius: var(--radius);
    background: var(--wash);

    > :global(svg) {
      margin-top: 0.15em;
    }
  }

  .text {
    flex: 1 1 11rem;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .actions {
    margin-block: -0.28rem;
  }
</style>
