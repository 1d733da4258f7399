<!-- The templates that the similarity search leaves out. -->
<script lang="ts">
  import { address } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Button, Card, confirmThen } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { Download } from '$lib/icons';
  import { strings } from '$lib/text';
  import { common } from '../../text';
  import { t as all } from '../text';
  import { editExclusions } from './exclusions';

  let { templates }: { templates: Api['Template'][] } = $props();

  const t = all.similarity;

  const remove = ({ name, text }: Api['Template']) =>
    confirmThen(
      { title: t.removeTemplateTitle, body: t.removeTemplateBody(name), action: common.remove },
      () => editExclusions({ action: 'remove_template', text }),
    );
</script>

<Card title={t.templates} hint={t.templatesHint} flush>
  <ul class="plain divided">
    {#each templates as template (template.text)}
      {@const { name, text, by, at } = template}
      <li class="row">
        <div class="grow">
          <strong class="typed">{name}</strong>
          <p class="muted small">{t.addedBy(by, formatMoment(at))}</p>
        </div>
        <Button
          small
          icon={Download}
          label={common.on(strings.download, name)}
          download
          href={address('/api/v1/blobs/{blob}', { blob: text }, { name: 'template.txt' })}
        >
          {strings.download}
        </Button>
        <Button small label={common.on(common.remove, name)} onclick={() => remove(template)}>
          {common.remove}
        </Button>
      </li>
    {/each}
  </ul>
</Card>
