<!-- The page for an unknown address. -->
<script lang="ts">
  import { Compass } from '../icons';
  import { strings } from '../text';
  import Button from './Button.svelte';
  import Empty from './Empty.svelte';

  let { home }: { home: string } = $props();
</script>

<Empty icon={Compass} title={strings.notFound}><Button href={home}>{strings.goHome}</Button></Empty>
