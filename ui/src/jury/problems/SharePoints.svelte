<!-- Warns of problems that give 100 points or none under IOI rules, and offers to share the points. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Button, Notice, toast } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  /** With `only`, the warning is about that problem alone. */
  let { only }: { only?: string } = $props();

  const contest = getJuryContest();
  const problems = $derived(
    (contest.problems.value ?? []).filter(
      (it) => it.jury?.lacks_shared_points && (only ?? it.id) === it.id,
    ),
  );

  async function share() {
    for (const { id, jury } of problems) {
      await unwrap(
        api.POST('/api/v1/contests/{contest}/problems/{problem}/content', {
          ...contest.problemRequestOptions(id),
          body: { base: jury?.version ?? 0, merges: true, edits: [{ kind: 'share_points' }] },
        }),
      );
    }
    await contest.problems.refresh();
    const hasOutdated = contest.problems.value?.some((it) => it.jury?.outdated_submissions);
    toast(t.points.shared, { detail: hasOutdated ? t.points.outdated : undefined });
  }
</script>

{#if problems.length > 0 && !contest.view.finalized}
  <Notice tone="warn">
    <p class="typed">{t.points.allOrNothing(problems.map((it) => it.name))}</p>
    {#snippet actions()}<Button small kind="primary" onclick={share}>
        {t.points.share}
      </Button>{/snippet}
  </Notice>
{/if}
