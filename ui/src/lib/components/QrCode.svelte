<!-- A text as a QR code. -->
<script lang="ts">
  import { encode } from 'uqr';
  import { strings } from '../text';

  let { text, size }: { text: string; size: string } = $props();

  const code = $derived(encode(text, { ecc: 'M', border: 3 }));
  const path = $derived(
    code.data
      .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
      .join(''),
  );
</script>

<!-- Cameras expect dark on light, whatever the theme. -->
<svg
  role="img"
  aria-label={strings.qrCode(text)}
  viewBox="0 0 {code.size} {code.size}"
  shape-rendering="crispEdges"
  style:width={size}
  style:height={size}
>
  <rect width="100%" height="100%" rx="1.5" fill="#fff" />
  <path d={path} fill="#000" />
</svg>
