<script lang="ts">
  import { api, take } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, Checkbox, Empty, Loaded, Page, ProblemTag } from '$lib/components';
  import { Balloon, Star } from '$lib/icons';
  import { words } from '$lib/text';
  import { getDesk } from '../desk.svelte';
  import { common } from '../text';
  import Errand from './Errand.svelte';
  import { t } from './text';

  const desk = getDesk();
  const balloons = new Resource(
    () => take(api.GET('/api/v1/contests/{contest}/balloons', desk.only)),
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
    await take(
      api.PUT('/api/v1/contests/{contest}/balloons/{team}/{problem}', {
        params: { path: { contest: desk.id, team, problem } },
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
            <Errand
              errand={balloon}
              subject={t.balloon(balloon.label, balloon.team_name)}
              onhandle={(body) => handle(balloon, body)}
            >
              {#snippet before()}<ProblemTag problem={balloon} large />{/snippet}
              {t.minute(balloon.minute)}
              {#if balloon.is_first_solve}<Badge tone="good" icon={Star}>
                  {words.board.firstToSolve}
                </Badge>{/if}
            </Errand>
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
