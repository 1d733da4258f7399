<!-- An input for a list of texts, typed with a separator between them. -->
<script lang="ts">
  import { TextField } from '$lib/components';

  interface Props {
    label: string;
    hint?: string;
    /** By default, each item is on a line of its own. */
    separator?: ' ' | ', ' | '\n';
    literal?: boolean;
    disabled?: boolean;
    items: string[] | undefined;
  }

  let { separator = '\n', items = $bindable(), ...rest }: Props = $props();

  let typed: string | undefined = $state();

  function write(text: string | null | undefined) {
    typed = text ?? '';
    items = typed
      .split(separator.charAt(0))
      .map((it) => it.trim())
      .filter(Boolean);
  }
</script>

<TextField
  {...rest}
  rows={separator === '\n' ? 4 : undefined}
  bind:value={() => typed ?? items?.join(separator), write}
/>
