<!-- An input for a list of texts, typed with a separator between them. -->
<script lang="ts">
  import { TextField } from '$lib/components';
  import { isSame } from '$lib/merge';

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

  let typed = $state('');

  const parse = (text: string) =>
    text
      .split(separator.charAt(0))
      .map((it) => it.trim())
      .filter(Boolean);
  /** What was typed stays as it is, unless the list has changed in another way. */
  const text = $derived(isSame(parse(typed), items) ? typed : (items?.join(separator) ?? ''));

  function write(written: string | null | undefined) {
    typed = written ?? '';
    items = parse(typed);
  }
</script>

<TextField {...rest} rows={separator === '\n' ? 4 : undefined} bind:value={() => text, write} />
