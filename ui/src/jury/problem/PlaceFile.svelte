<!-- A dialog in which the jury says what an unused file is. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, Dialog, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { optionsOf } from '../options';
  import { allGroups, type Editing } from './editing';
  import { t as all } from './text';

  interface Props extends Pick<Editing, 'view' | 'save'> {
    file: Api['UnusedFile'];
    onclose: () => void;
  }
  type Role = Api['FileRole'];

  let { file, view, save, onclose }: Props = $props();

  const t = all.unused;
  const PROTOCOLS: Api['InteractorProtocol'][] = [
    { kind: 'icpc' },
    { kind: 'testlib' },
    { kind: 'sio2' },
    { kind: 'cms', uses_fifos: false, is_reversed: false },
  ];
  const isPossible = (kind: Role['kind']) =>
    kind === 'nothing' || (kind === 'tests' ? Boolean(file.tests) : file.files.length > 0);
  const roles = optionsOf(t.roles).filter(([kind]) => isPossible(kind));
  const groups = $derived(allGroups(view.content.scoring.groups).map((it) => it.name));

  // A document is never offered as the statement by default, since it may be the editorial.
  let kind = $state(copyOf(() => roles.find(([it]) => it === file.looks_like)?.[0] ?? 'nothing'));
  let convention: Api['CheckerConvention'] = $state('testlib');
  let protocol = $state(0);
  let group = $state(copyOf(() => groups.at(-1) ?? null));
  let language = $state('en');
  let isAccepted = $state(true);

  function role(): Role {
    if (kind === 'checker') return { kind, convention };
    if (kind === 'interactor') return { kind, protocol: PROTOCOLS[protocol] ?? { kind: 'icpc' } };
    if (kind === 'tests') return { kind, group };
    if (kind === 'statement') return { kind, language };
    return kind === 'solution' ? { kind, is_accepted: isAccepted } : { kind };
  }
</script>

<Dialog
  title={t.placeTitle(file.path)}
  onsubmit={() => save(view, { kind: 'place_file', path: file.path, role: role() })}
  {onclose}
>
  <Select label={t.role} hint={t.effects[kind]} options={roles} bind:value={kind} />
  {#if kind === 'checker'}
    <Select
      label={all.checking.convention}
      options={optionsOf(all.checking.conventions)}
      bind:value={convention}
    />
  {:else if kind === 'interactor'}
    <Select
      label={all.stages.protocol}
      options={PROTOCOLS.map((it, index) => [index, all.stages.protocols[it.kind]] as const)}
      bind:value={protocol}
    />
  {:else if kind === 'tests' && groups.length > 0}
    <Select label={t.group} options={groups.map((it) => [it, it] as const)} bind:value={group} />
  {:else if kind === 'statement'}
    <TextField label={t.language} required maxlength={16} bind:value={language} />
  {:else if kind === 'solution'}
    <Checkbox label={t.isAccepted} bind:checked={isAccepted} />
  {/if}
</Dialog>
