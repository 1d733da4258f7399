<script lang="ts">
  import { Button, Empty, messageOf } from '../components';
  import { TriangleAlert } from '../icons';
  import { words } from '../text';

  let { error }: { error: unknown } = $props();
</script>

<Empty icon={TriangleAlert} title={words.broken} hint={messageOf(error)}>
  <Button onclick={() => location.reload()}>{words.reload}</Button>
</Empty>
