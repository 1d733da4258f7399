<!-- Announces one team's rank and prizes. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Medal, Star, Trophy, Users } from '$lib/icons';
  import { strings } from '$lib/text';
  import { t } from './text';

  interface Props {
    step: Extract<Api['ResolverStep'], { kind: 'settle' }>;
    team: Api['BoardTeam'] | undefined;
    problems: Api['BoardProblem'][];
  }

  let { step, team, problems }: Props = $props();

  const icons = { winner: Trophy, medal: Medal, first_to_solve: Star, group_winner: Users };

  function nameOf(prize: Api['Prize']): string {
    if (prize.kind === 'winner') return t.winner;
    if (prize.kind === 'medal') return strings.board.medals[prize.medal];
    if (prize.kind === 'group_winner') return t.groupWinner(prize.group);
    return t.firstToSolve(problems[prize.problem]?.label ?? '');
  }
</script>

<section aria-label={t.award} aria-live="polite">
  {#if step.rank != null}<p class="muted">{strings.board.rank} {step.rank}</p>{/if}
  <h2 class="typed">{team?.name ?? step.team}</h2>
  {#if team?.organization}<p class="muted typed">{team.organization}</p>{/if}
  <ul class="plain">
    {#each step.prizes as prize, index (index)}
      {@const Icon = icons[prize.kind]}
      <li class={prize.kind === 'medal' ? prize.medal : prize.kind}>
        <Icon size="1.2em" />{nameOf(prize)}
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 0.3em;
    padding: 2em;
    background: radial-gradient(circle at 50% 40%, var(--accent-soft), var(--surface) 70%);
    text-align: center;
  }

  section > * {
    animation: arrive 0.5s ease-out;
  }

  h2 {
    font-size: 4.5em;
    font-weight: 720;
    line-height: 1.1;
    letter-spacing: -0.02em;
  }

  p {
    font-size: 1.8em;
  }

  ul {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 0.5em;
    margin-top: 1em;
    font-size: 1.6em;
  }

  li {
    display: flex;
    align-items: center;
    gap: 0.4em;
    padding: 0.4em 0.9em;
    border-radius: 2em;
    background: var(--accent-solid);
    color: var(--on-solid);
    font-weight: 620;
  }

  .first_to_solve {
    background: var(--good-solid);
  }

  .gold,
  .silver,
  .bronze {
    color: var(--on-medal);
  }

  .gold {
    background: var(--gold);
  }

  .silver {
    background: var(--silver);
  }

  .bronze {
    background: var(--bronze);
  }

  @keyframes arrive {
    from {
      transform: scale(0.85);
    }
  }
</style>
