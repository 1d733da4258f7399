<!-- A score out of its maximum. -->
<script lang="ts">
  import { formatScore } from '../format';

  let { points }: { points: { score: number; max_score: number } } = $props();
</script>

<span class="figures">
  <strong>{formatScore(points.score)}</strong><span class="muted">
    /{formatScore(points.max_score)}
  </span>
</span>
