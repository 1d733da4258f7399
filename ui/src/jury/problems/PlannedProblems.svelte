<!-- The problems that an import would add or update, with a question for each that is in doubt. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Card, ProblemTag, Select } from '$lib/components';
  import Warnings from '../components/Warnings.svelte';
  import { describe } from './importing.svelte';
  import { t } from './text';

  interface Props {
    problems: Api['PlannedProblem'][];
    /** By a package's own id, the id that its problem gets. */
    ids: Record<string, string>;
  }

  let { problems, ids = $bindable() }: Props = $props();
</script>

{#if problems.length > 0}
  <Card flush>
    <ul class="plain divided" aria-label={t.review.problems}>
      {#each problems as problem (problem.own_id)}
        {@const { own_id, source, summary, doubt } = problem}
        <li class="stack tight">
          <div class="row">
            <ProblemTag {problem} />
            <strong class="typed">{summary.name}</strong>
            <span class="muted small grow">{describe(summary)}</span>
            <Badge tone={summary.is_update ? 'info' : 'good'}>
              {summary.is_update ? t.updated : t.review.isNew}
            </Badge>
          </div>
          {#if summary.shared_points}<p class="muted small typed">{summary.shared_points}</p>{/if}
          {#if doubt}
            {@const existing = `${doubt.existing_label}, ${doubt.existing_name}`}
            <Select
              label={t.review[doubt.kind](source, existing)}
              options={[
                [doubt.separate, t.review.separate],
                [doubt.existing, t.review.replace(existing)],
              ]}
              bind:value={() => ids[own_id] ?? own_id, (id) => (ids = { ...ids, [own_id]: id })}
            />
          {/if}
          {#if summary.warnings.length > 0}
            <details>
              <summary class="small">{t.warnings(summary.warnings.length)}</summary>
              <Warnings warnings={summary.warnings} />
            </details>
          {/if}
        </li>
      {/each}
    </ul>
  </Card>
{/if}
