<!-- A problem's label on its balloon colour. -->
<script lang="ts" module>
  /** The red, green and blue of any CSS colour. A canvas converts the colour to hexadecimal. */
  function channels(color: string): number[] {
    const canvas = document.createElement('canvas').getContext('2d');
    if (!canvas) return [];
    canvas.fillStyle = color;
    return (String(canvas.fillStyle).match(/[\da-f]{2}/g) ?? []).map((pair) => parseInt(pair, 16));
  }

  const inks: Record<string, string> = {};

  /** Black or white, whichever contrasts more by WCAG's measure. */
  function inkOn(color: string): string {
    const [red = 0, green = 0, blue = 0] = channels(color).map(
      (it) => ((it / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? '#000' : '#fff';
  }

  const ink = (color: string) => (inks[color] ??= inkOn(color));
</script>

<script lang="ts">
  interface Props {
    problem: { label: string; color?: string | null };
    large?: boolean;
  }

  let { problem, large }: Props = $props();

  const color = $derived(
    problem.color && CSS.supports('color', problem.color) ? problem.color : undefined,
  );
</script>

<span class={['tag', { large }]} style:background-color={color} style:color={color && ink(color)}>
  {problem.label}
</span>

<style>
  .tag {
    display: inline-grid;
    flex: none;
    place-items: center;
    min-width: 1.8em;
    height: 1.8em;
    padding: 0 0.35em;
    border-radius: 0.45em;
    background-color: var(--hover);
    box-shadow: inset 0 0 0 1px rgb(128 128 140 / 30%);
    color: var(--text);
    font-size: 0.93em;
    font-weight: 700;
    line-height: 1;
    print-color-adjust: exact;
  }

  .large {
    font-size: 1.25rem;
  }
</style>
