<!-- The tab for the statement and attachments. -->
<script lang="ts">
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Form, Loaded } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { Pencil, Printer } from '$lib/icons';
  import Statement from '$lib/statement/Statement.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { describeFiles, ifChanged, labelsBy, type Editing } from './editing';
  import EditStatement from './EditStatement.svelte';
  import FilesField from './FilesField.svelte';
  import LoadedDialog from './LoadedDialog.svelte';
  import { loadStatements } from './statements';
  import { t as all } from './text';
  import { pending } from './uploads.svelte';

  let { problem, view, save, draftName }: Editing = $props();

  const t = all.statement;
  const contest = getJuryContest();
  const id = $derived(problem.id);
  const version = $derived(view.version);
  const material = new Resource(() => {
    void version;
    return contest.material(id);
  });

  let isEditing = $state(false);
  const statements = new Resource(() => (isEditing ? loadStatements(view) : undefined));
  const onclose = () => (isEditing = false);

  /** Each file is a field of the draft, so that two judges can each add one. */
  const byName = (files: Api['NamedFile'][]) =>
    Object.fromEntries(files.map((file) => [`/${file.name}`, [file]]));
  const attachments = new Draft(
    copyOf(() => draftName('attachments')),
    () => byName(view.content.attachments),
    labelsBy(() => [t.attachments, describeFiles]),
  );
  const files = $derived(Object.values(attachments.value).flat());
</script>

<div class="sided">
  <Card title={t.preview}>
    {#snippet actions()}<Button small icon={Printer} href={juryLink('booklet', id)}>
        {t.forPaper}
      </Button><Button small icon={Pencil} onclick={() => (isEditing = true)}>
        {t.edit}
      </Button>{/snippet}
    <Loaded resource={material}>
      {#snippet children(material)}<Statement
          contest={contest.id}
          {problem}
          {material}
          isScored={contest.isScored}
        />{/snippet}
    </Loaded>
  </Card>
  <Card>
    <Form
      draft={attachments}
      disabled={pending.uploads > 0}
      onsubmit={() =>
        save(view, ...ifChanged(attachments, { kind: 'attachments', attachments: files }))}
    >
      <FilesField
        label={t.attachments}
        hint={t.attachmentsHint}
        bind:files={() => files, (chosen) => (attachments.value = byName(chosen))}
      />
    </Form>
  </Card>
</div>

<LoadedDialog title={t.edit} resource={statements} {onclose}>
  {#snippet children(loaded)}<EditStatement {loaded} {save} {draftName} {onclose} />{/snippet}
</LoadedDialog>
