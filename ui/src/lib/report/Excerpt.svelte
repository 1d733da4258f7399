<script lang="ts">
  import type { Api } from '../api/types';
  import { Output } from '../components';
  import { formatBytes } from '../format';
  import { words } from '../text';

  let {
    title,
    excerpt,
    ...rest
  }: { title: string; excerpt: Api['Excerpt']; href?: string; marked?: number } = $props();
</script>

<Output
  title={excerpt.is_cut ? words.report.cut(title, formatBytes(excerpt.bytes)) : title}
  text={excerpt.text}
  {...rest}
/>
