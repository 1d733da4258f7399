<!-- Chooses among the languages of statements, if there are several. -->
<script lang="ts">
  import { Select } from '../components';
  import { strings } from '../text';
  import { locale } from '../text/locale.svelte';

  let { languages, value = $bindable() }: { languages: string[]; value: string } = $props();

  function nameOf(code: string): string {
    try {
      return new Intl.DisplayNames(locale.current, { type: 'language' }).of(code) ?? code;
    } catch {
      return code;
    }
  }
</script>

{#if languages.length > 1}
  <div class="screen-only">
    <Select
      label={strings.statement.language}
      bare
      options={languages.map((it) => [it, nameOf(it)])}
      bind:value
    />
  </div>
{/if}
