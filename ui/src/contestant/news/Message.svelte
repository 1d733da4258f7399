<!-- The text of a jury's message, after the question that it answers if that was another team's. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { t } from '../text';

  let { message }: { message: Api['Clarification'] } = $props();
</script>

{#if message.question}
  <blockquote class="typed"><b>{t.clarifications.asked}</b> {message.question}</blockquote>
{/if}
<p class="typed">{message.text}</p>

<style>
  blockquote {
    margin: var(--space-1) 0;
    padding-left: var(--space-3);
    border-left: 3px solid var(--line-strong);
  }
</style>
