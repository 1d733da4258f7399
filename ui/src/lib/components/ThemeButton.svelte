<script lang="ts">
  import { Moon, Sun } from '../icons';
  import { words } from '../text';
  import { switchTheme, theme } from '../theme.svelte';
  import Button from './Button.svelte';

  const isDark = $derived(theme.current === 'dark');
</script>

<Button
  kind="quiet"
  icon={isDark ? Sun : Moon}
  label={isDark ? words.lightTheme : words.darkTheme}
  onclick={switchTheme}
/>
