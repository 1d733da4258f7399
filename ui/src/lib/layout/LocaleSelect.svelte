<!-- Chooses the language of the pages. -->
<script lang="ts">
  import { strings } from '../text';
  import { locale, LOCALES } from '../text/locale.svelte';
</script>

<select aria-label={strings.siteLanguage} bind:value={locale.current}>
  {#each Object.entries(LOCALES) as [code, name] (code)}<option value={code} lang={code}>
      {name}
    </option>{/each}
</select>

<style>
  select {
    border-color: transparent;
    background-color: var(--page);
    color: var(--muted);
  }
</style>
