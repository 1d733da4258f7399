<!-- A file's text, with a note if only its beginning is shown. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Output } from '../components';
  import { formatBytes } from '../format';
  import { strings } from '../text';

  let {
    title,
    excerpt,
    ...rest
  }: { title: string; excerpt: Api['Excerpt']; href?: string; marked?: number } = $props();
</script>

<Output
  title={excerpt.is_cut ? strings.report.cut(title, formatBytes(excerpt.bytes)) : title}
  text={excerpt.text}
  {...rest}
/>
