<!-- A labelled input for text. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import Field, { type Labelled } from './Field.svelte';

  type Passed =
    | 'type'
    | 'required'
    | 'disabled'
    | 'placeholder'
    | 'maxlength'
    | 'autocomplete'
    | 'autocapitalize'
    | 'list';

  interface Props extends Labelled, Pick<HTMLInputAttributes, Passed> {
    value: string | null | undefined;
    /** If set, the field is a text area of this many lines. */
    rows?: number;
    /** For code and paths: a monospace font, no spell check and no automatic capitals. */
    literal?: boolean;
  }

  let {
    label,
    hint,
    bare,
    value = $bindable(),
    rows,
    literal,
    type,
    list,
    ...rest
  }: Props = $props();

  const inputAttributes = $derived(
    literal ? ({ class: 'mono', spellcheck: false, autocapitalize: 'off' } as const) : {},
  );
</script>

<Field {label} {hint} {bare}>
  {#snippet children(control)}
    {#if rows}
      <textarea {...control} {...inputAttributes} {...rest} {rows} bind:value></textarea>
    {:else}
      <input {...control} {...inputAttributes} {...rest} {type} {list} bind:value />
    {/if}
  {/snippet}
</Field>
