<!-- The folders whose owner is in doubt, or that are left out. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card } from '$lib/components';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { describeTeam, type Collected } from './collecting';
  import FolderOwner from './FolderOwner.svelte';
  import { t } from './text';

  let { report, assign }: Collected = $props();

  const contest = getJuryContest();
  const folders = $derived(report.folders.filter((it) => !it.team || it.candidates.length > 0));
  let edited: Api['CollectedFolder'] | undefined = $state.raw();

  const give = ({ source, path }: Api['CollectedFolder'], owner: Api['FolderOwner']) =>
    assign({ kind: 'folder', source, path, owner });
  const doubtOf = ({ team, is_undecided }: Api['CollectedFolder']) =>
    team ? t.resembles : is_undecided ? t.undecided : t.dismissedFolder;
</script>

{#if folders.length > 0}
  <Card title={t.folders} flush>
    <ul class="plain divided">
      {#each folders as folder (`${folder.source}/${folder.path}`)}
        <li class="row">
          <p class="grow">
            <strong class="typed">{folder.path}</strong>
            <br /><span class="muted small">{doubtOf(folder)}</span>
          </p>
          {#if session.isAdmin}
            {#each folder.candidates as team (team)}
              {@const text = t.belongsTo(describeTeam(contest, team))}
              <Button
                small
                label={common.on(text, folder.path)}
                onclick={() => give(folder, { kind: 'team', team })}
              >
                {text}
              </Button>
            {/each}
            <Button
              small
              kind="quiet"
              label={common.on(t.someoneElse, folder.path)}
              onclick={() => (edited = folder)}
            >
              {t.someoneElse}
            </Button>
          {/if}
        </li>
      {/each}
    </ul>
  </Card>
{/if}

{#if edited}<FolderOwner folder={edited} {assign} onclose={() => (edited = undefined)} />{/if}
