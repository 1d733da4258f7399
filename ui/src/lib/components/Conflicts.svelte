<!-- The fields of a draft that someone else has changed too, with both values to choose from. -->
<script lang="ts">
  import type { AnyDraft } from '../draft.svelte';
  import { isRecord, type Conflict } from '../merge';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';

  let { draft }: { draft: AnyDraft } = $props();

  const t = $derived(strings.draft);
  const words = (name: string) => name.replaceAll('_', ' ');

  function plainly(value: unknown): string {
    if (typeof value === 'boolean') return value ? t.yes : t.no;
    if (Array.isArray(value)) return value.map(plainly).join(value.some(isRecord) ? '\n' : ', ');
    if (!isRecord(value)) return String(value ?? '');
    return Object.entries(value)
      .filter(([, part]) => plainly(part))
      .map(([name, part]) => `${words(name)}: ${plainly(part)}`)
      .join('; ');
  }

  function describe({ path, mine, theirs }: Conflict) {
    const given = draft.labels[path.join('.')] ?? words(path.at(-1) ?? '');
    const [label, format] = typeof given === 'string' ? [given, plainly] : given;
    const text = (value: unknown) =>
      (value == null ? '' : format(value as never)) || strings.nothing;
    return { label, mine: text(mine), theirs: text(theirs) };
  }
</script>

<Notice tone="warn" title={t.conflict}>
  <div class="stack tight conflicts">
    {#each draft.conflicts as conflict (conflict.path.join('.'))}
      {@const shown = describe(conflict)}
      <fieldset>
        <legend>{shown.label}</legend>
        <div class="sides">
          {#each ['mine', 'theirs'] as const as side (side)}
            <div class="side">
              <span class="muted small">{t.sides[side]}</span>
              <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
              <p class="typed" tabindex="0">{shown[side]}</p>
              <Button small onclick={() => draft.settle(conflict, side)}>{t.keep[side]}</Button>
            </div>
          {/each}
        </div>
      </fieldset>
    {/each}
  </div>
</Notice>

<style>
  .conflicts {
    max-height: 45vh;
    margin-top: var(--space-2);
    overflow-y: auto;
  }

  .sides {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: var(--space-2);
  }

  .side {
    display: grid;
    grid-template-rows: auto 1fr auto;
    justify-items: start;
    gap: var(--space-1);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface);
  }

  p {
    width: 100%;
    max-height: 9rem;
    overflow-y: auto;
  }
</style>
