<!-- What a team can do with one of its submissions: use a token on it, or choose it to count. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button } from '$lib/components';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import Tokens from './Tokens.svelte';

  let { submission }: { submission: Api['SubmissionView'] } = $props();

  const contest = getTeamContest();
  const { id, problem, stage, verdict, standing, has_token, is_chosen } = $derived(submission);
  const ration = $derived(contest.view.phase === 'running' ? contest.rationAt(problem) : undefined);
  const isFit = $derived(standing === 'official' && verdict !== 'CE');

  async function toggleChoice() {
    const options = { params: { path: { submission: id } } };
    const path = '/api/v1/submissions/{submission}/choice';
    await unwrap(is_chosen ? api.DELETE(path, options) : api.PUT(path, options));
    await Resource.refreshAll();
  }
</script>

{#if ration?.tokens && isFit && stage === 'judged' && !has_token}
  <Tokens stock={ration.tokens} submission={id} />
{/if}
{#if ration?.counted === 'chosen' && (isFit || is_chosen)}
  <div class="row">
    <Button onclick={toggleChoice}>{is_chosen ? t.rations.unchoose : t.rations.choose}</Button>
    <p class="muted small">{is_chosen && isFit ? t.rations.isChosen : t.rations.chooseHint}</p>
  </div>
{/if}
