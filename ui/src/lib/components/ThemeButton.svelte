<!-- Switches between the light and the dark theme. -->
<script lang="ts">
  import { Moon, Sun } from '../icons';
  import { strings } from '../text';
  import { switchTheme, theme } from '../theme.svelte';
  import Button from './Button.svelte';

  const isDark = $derived(theme.current === 'dark');
</script>

<Button
  kind="quiet"
  icon={isDark ? Sun : Moon}
  label={isDark ? strings.lightTheme : strings.darkTheme}
  onclick={switchTheme}
/>
