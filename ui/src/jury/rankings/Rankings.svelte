<!-- The event's combined rankings. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, Empty, Loaded, Page } from '$lib/components';
  import { formatScore } from '$lib/format';
  import { Plus, Sigma } from '$lib/icons';
  import { getContests } from '../contests';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import EditRanking from './EditRanking.svelte';
  import { t } from './text';

  const [contest, contests] = [getJuryContest(), getContests()];
  let isAdding = $state(false);

  const term = ({ contest, weight }: Api['RankingDay']) =>
    `${contests.own.find((it) => it.id === contest)?.settings.name} × ${formatScore(weight)}`;
</script>

<Page title={common.sections.rankings} hint={t.hint}>
  {#snippet actions()}
    {#if session.isAdmin}
      <Button kind="primary" icon={Plus} onclick={() => (isAdding = true)}>{t.add}</Button>
    {/if}
  {/snippet}
  <Loaded resource={contest.rankings}>
    {#snippet children(rankings)}
      <Card flush>
        {#if rankings.length > 0}
          <ul class="plain divided">
            {#each rankings as { id, name, settings } (id)}
              <li class="row">
                <div class="grow">
                  <a href={juryLink('rankings', id)}><strong>{name}</strong></a>
                  <p class="muted small">{settings?.days.map(term).join(' + ')}</p>
                </div>
                {#if settings?.is_published}<Badge tone="info">{t.published}</Badge>{/if}
              </li>
            {/each}
          </ul>
        {:else}
          <Empty
            icon={Sigma}
            title={t.none}
            hint={session.isAdmin ? t.noneHint : common.adminsOnly}
          />
        {/if}
      </Card>
    {/snippet}
  </Loaded>
</Page>

{#if isAdding}<EditRanking onclose={() => (isAdding = false)} />{/if}
