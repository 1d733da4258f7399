<!-- An input for a date and time, in the browser's time zone. -->
<script lang="ts">
  import { Field } from '$lib/components';
  import { isDesktop } from '$lib/desktop';
  import { formatMoment, MINUTE } from '$lib/format';

  interface Props {
    label: string;
    /** A value from outside keeps its milliseconds until the user edits it. */
    value: number | undefined;
    seconds?: boolean;
  }

  let { label, value = $bindable(), seconds }: Props = $props();

  const parse = (text: string) => Date.parse(text) || undefined;
  const local = (moment: number) =>
    new Date(moment - new Date(moment).getTimezoneOffset() * MINUTE)
      .toISOString()
      .slice(0, seconds ? 19 : 16);

  let typed = $state('');
  const text = $derived(value === undefined || parse(typed) === value ? typed : local(value));

  function read({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    typed = input.value;
    value = parse(typed);
  }

  /** WebKitGTK would open a calendar that has no time of day, and that takes all the keys. */
  const keepCalendarShut = (event: Event) => isDesktop && event.preventDefault();
</script>

<Field {label} hint={value === undefined ? undefined : formatMoment(value)}>
  {#snippet children(control)}<input
      {...control}
      type="datetime-local"
      step={seconds ? 1 : undefined}
      required
      value={text}
      oninput={read}
      onclick={keepCalendarShut}
    />{/snippet}
</Field>
