<!-- The balloons that staff have to deliver. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, Checkbox, Empty, Loaded, Page, ProblemTag } from '$lib/components';
  import { Balloon, Star } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import Delivery from './Delivery.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const balloons = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/balloons', contest.requestOptions)),
    ['balloons'],
  );
  let showsDone = $state(false);
  let limit = $state(100);

  const waiting = $derived(balloons.value?.filter((it) => !it.is_done) ?? []);
  const shown = $derived(
    showsDone
      ? [...waiting, ...(balloons.value ?? []).filter((it) => it.is_done).reverse()]
      : waiting,
  );

  async function handle({ team, problem }: Api['Balloon'], body: Api['Handling']) {
    await unwrap(
      api.PUT('/api/v1/contests/{contest}/balloons/{team}/{problem}', {
        params: { path: { contest: contest.id, team, problem } },
        body,
      }),
    );
    await balloons.refresh();
  }
</script>

<Page title={common.sections.balloons} hint={t.waiting(waiting.length)}>
  {#snippet actions()}<Checkbox label={t.showDone} bind:checked={showsDone} />{/snippet}
  <Loaded resource={balloons}>
    <Card flush>
      {#if shown.length > 0}
        <ul class="plain divided">
          {#each shown.slice(0, limit) as balloon (`${balloon.team}/${balloon.problem}`)}
            <Delivery
              delivery={balloon}
              subject={t.balloon(balloon.label, balloon.team_name)}
              onhandle={(body) => handle(balloon, body)}
            >
              {#snippet before()}<ProblemTag problem={balloon} large />{/snippet}
              {t.minute(balloon.minute)}
              {#if balloon.is_first_solve}<Badge tone="good" icon={Star}>
                  {strings.board.firstToSolve}
                </Badge>{/if}
            </Delivery>
          {/each}
        </ul>
      {:else}
        <Empty icon={Balloon} title={t.noBalloons} hint={t.noBalloonsHint} />
      {/if}
    </Card>
    {#if shown.length > limit}<div>
        <Button onclick={() => (limit *= 2)}>{common.more}</Button>
      </div>{/if}
  </Loaded>
</Page>
