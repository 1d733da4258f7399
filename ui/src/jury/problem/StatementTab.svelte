<!-- The tab for the statement and attachments. -->
<script lang="ts">
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, Card, Form, Loaded } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Pencil } from '$lib/icons';
  import Statement from '$lib/statement/Statement.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import type { Editing } from './editing';
  import EditStatement from './EditStatement.svelte';
  import FilesField from './FilesField.svelte';
  import { t as all } from './text';

  let { problem, view, save }: Editing = $props();

  const t = all.statement;
  const contest = getJuryContest();
  const id = $derived(problem.id);
  const material = new Resource(() => contest.material(id));
  let attachments = $state(copyOf(() => view.content.attachments));
  let isEditing = $state(false);
</script>

<div class="sided">
  <Card title={t.preview}>
    {#snippet actions()}<Button small icon={Pencil} onclick={() => (isEditing = true)}>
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
    <Form onsubmit={() => save({ kind: 'attachments', attachments })}>
      <FilesField label={t.attachments} hint={t.attachmentsHint} bind:files={attachments} />
    </Form>
  </Card>
</div>

{#if isEditing}<EditStatement
    statements={view.content.statements}
    {save}
    onclose={() => (isEditing = false)}
  />{/if}
