<script lang="ts">
  import { Compass } from '../icons';
  import { words } from '../text';
  import Button from './Button.svelte';
  import Empty from './Empty.svelte';

  let { home }: { home: string } = $props();
</script>

<Empty icon={Compass} title={words.notFound}><Button href={home}>{words.goHome}</Button></Empty>
