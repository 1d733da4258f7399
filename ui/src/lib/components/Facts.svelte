<!-- A row of named values. -->
<script lang="ts">
  /** A fact with no value is left out. */
  type Fact = [name: string, value: string | number | null | undefined | false];

  let { facts, large }: { facts: Fact[]; large?: boolean } = $props();
</script>

<dl class={{ large }}>
  {#each facts as [name, value] (name)}
    {#if value || value === 0}
      <div>
        <dt class="muted">{name}</dt>
        <dd class="figures">{value}</dd>
      </div>
    {/if}
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-3) var(--space-6);
  }

  dt {
    font-size: var(--text-xs);
  }

  dd {
    font-weight: 550;
    overflow-wrap: anywhere;
  }

  .large {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr));
    gap: var(--space-3);

    div {
      padding: var(--space-3) var(--space-4);
      border: 1px solid var(--line);
      border-radius: var(--radius-lg);
      background: var(--surface);
      box-shadow: var(--shadow);
    }

    dt {
      font-size: var(--text-sm);
    }

    dd {
      font-size: var(--text-xl);
      font-weight: 650;
    }
  }
</style>
