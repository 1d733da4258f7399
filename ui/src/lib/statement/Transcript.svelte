<!-- A sample interaction, as a table of what the solution reads and writes. -->
<script lang="ts">
  import { strings } from '../text';

  /**
   * In `text`, a line that starts with `>` is the solution's, a line that starts with `<` is the
   * interactor's, and `---` starts a new pass.
   */
  let { title, text }: { title: string; text: string } = $props();
</script>

<div class="box">
  <table class="table">
    <caption>{title}</caption>
    <thead>
      <tr>
        <th scope="col">{strings.statement.judgeSays}</th><th scope="col">
          {strings.statement.youSay}
        </th>
      </tr>
    </thead>
    <tbody>
      {#each text.trimEnd().split('\n') as line, index (index)}
        <tr>
          {#if line.startsWith('---')}
            <td colspan="2" class="muted small">{strings.statement.nextPass}</td>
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
  .box {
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

  @media print {
    .box {
      overflow: visible;
      break-inside: avoid;
    }
  }
</style>
