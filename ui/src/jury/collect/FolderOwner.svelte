<!-- A dialog that says whose a folder is. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Dialog, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { describeTeam, type Collected } from './collecting';
  import { t } from './text';

  interface Props {
    folder: Api['CollectedFolder'];
    assign: Collected['assign'];
    onclose: () => void;
  }

  let { folder, assign, onclose }: Props = $props();

  /** No team's id has a slash. */
  const [NEW, NOBODY] = ['/new', '/nobody'];
  const contest = getJuryContest();
  const options = $derived([
    [NEW, t.someoneNew] as const,
    [NOBODY, t.nobody] as const,
    ...contest.teamOptions.map(([id]) => [id, describeTeam(contest, id)] as const),
  ]);
  let chosen = $state(copyOf(() => folder.team ?? NEW));

  function ownerOf(team: string): Api['FolderOwner'] {
    if (team === NEW) return { kind: 'new' };
    return team === NOBODY ? { kind: 'nobody' } : { kind: 'team', team };
  }

  const save = () =>
    assign({ kind: 'folder', source: folder.source, path: folder.path, owner: ownerOf(chosen) });
</script>

<Dialog title={t.owner(folder.path)} onsubmit={save} {onclose}>
  <Select label={t.ownerLabel} {options} bind:value={chosen} />
</Dialog>
