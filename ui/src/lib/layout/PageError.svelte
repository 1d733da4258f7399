<!-- Replaces a page that failed to load or threw an error. -->
<script lang="ts">
  import { Button, Empty, messageOf } from '../components';
  import { TriangleAlert } from '../icons';
  import { strings } from '../text';

  let { error }: { error: unknown } = $props();
</script>

<Empty icon={TriangleAlert} title={strings.broken} hint={messageOf(error)}>
  <Button onclick={() => location.reload()}>{strings.reload}</Button>
</Empty>
