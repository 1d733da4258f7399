<script lang="ts">
  import { words } from '../text';

  /** In `text`, lines after `>` are the solution's, after `<` the judge's, and `---` starts a pass. */
  let { title, text }: { title: string; text: string } = $props();
</script>

<div class="frame">
  <table class="table">
    <caption>{title}</caption>
    <thead>
      <tr>
        <th scope="col">{words.statement.judgeSays}</th><th scope="col">
          {words.statement.youSay}
        </th>
      </tr>
    </thead>
    <tbody>
      {#each text.trimEnd().split('\n') as line, index (index)}
        <tr>
          {#if line.startsWith('---')}
            <td colspan="2" class="muted small">{words.statement.nextPass}</td>
          {:else}
            {@const isOwn = line.startsWith('>')}
            <td class="mono typed">{isOwn ? '' : line.replace(/^</, '')}</td>
            <td class="mono typed">{isOwn ? line.slice(1) : ''}</td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .frame {
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  caption {
    padding: var(--space-2) var(--space-4);
    font-size: var(--text-xs);
    font-weight: 600;
    text-align: left;
  }

  td {
    width: 50%;
    padding-block: 0.125rem;
  }
</style>
