<!-- The first rows of each of a roster's sheets, where the organizer says which column is which. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, Select } from '$lib/components';
  import { optionsOf } from '../options';
  import { t as all } from './text';

  type Sheet = Api['SheetPreview'];

  interface Props {
    sheets: Sheet[];
    mapping: Required<Api['RosterMapping']>;
  }

  let { sheets, mapping = $bindable() }: Props = $props();

  const t = all.columns;
  const names = $derived(sheets.flatMap((it) => it.sheet ?? []));
  const layoutOf = ({ sheet }: Sheet) => mapping.layouts.find((it) => it.sheet === sheet);

  const shapeOf = (sheet: Sheet) => JSON.stringify(sheet.columns.map((it) => it.heading));

  /** The sheets of one school's form are alike, so a change applies to all that have its headings. */
  function change(changed: Sheet, changes: Api['GivenLayout']) {
    const layouts = sheets.map((it) => ({
      sheet: it.sheet,
      ...layoutOf(it),
      ...(shapeOf(it) === shapeOf(changed) && changes),
    }));
    // Naming the columns of one sheet must not leave out those that are still in doubt.
    mapping = { sheets: read.length > 1 ? read : mapping.sheets, layouts };
  }

  const setColumn = (sheet: Sheet, letter: string, holds: Api['RosterColumn']) =>
    change(sheet, { columns: { ...layoutOf(sheet)?.columns, [letter]: holds } });

  const hasNames = (sheet: Sheet) =>
    sheet.columns.some((it) => it.holds.endsWith('name') && it.holds !== 'username') &&
    (sheet.header_row > 0 || layoutOf(sheet)?.columns !== undefined);
  /** Unless the organizer chooses, the host leaves out the sheets that have no heading for names. */
  const read = $derived.by(() => {
    if (mapping.sheets.length > 0) return mapping.sheets;
    return sheets.some(hasNames) ? sheets.filter(hasNames).flatMap((it) => it.sheet ?? []) : names;
  });

  function setRead(name: string, isRead: boolean) {
    mapping = {
      ...mapping,
      sheets: names.filter((it) => (it === name ? isRead : read.includes(it))),
    };
  }
</script>

{#each sheets as sheet, index (index)}
  {@const name = sheet.sheet}
  {@const isRead = !name || read.includes(name)}
  <section class="stack tight">
    <div class="row spread">
      {#if name && names.length > 1}
        <Checkbox
          label={t.sheet(name)}
          disabled={isRead && read.length === 1}
          bind:checked={() => isRead, (it) => setRead(name, it)}
        />
      {/if}
      {#if isRead}
        <Select
          label={t.header}
          bare
          options={[0, ...sheet.rows.map((it) => it.number)].map((it) => [it, t.headerRow(it)])}
          bind:value={() => sheet.header_row, (header_row) => change(sheet, { header_row })}
        />
      {/if}
    </div>
    {#if isRead}
      <div class="scroller">
        <table class="table" aria-label={t.firstRows(name)}>
          <thead>
            <tr>
              <td></td>
              {#each sheet.columns as { letter, holds } (letter)}
                <th scope="col">
                  <Select
                    label={t.column(letter)}
                    options={optionsOf(t.meanings)}
                    bind:value={() => holds, (it) => setColumn(sheet, letter, it)}
                  />
                </th>
              {/each}
            </tr>
          </thead>
          <tbody>
            {#each sheet.rows as { number, cells } (number)}
              <tr class={{ muted: number <= sheet.header_row }}>
                <th scope="row" class="muted shrink">{number}</th>
                {#each sheet.columns as { letter }, at (letter)}<td dir="auto">
                    {cells[at]}
                  </td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    {/if}
  </section>
{/each}

<style>
  .scroller {
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  thead th {
    min-width: 11rem;
  }

  thead td {
    background: var(--sunken);
  }

  .table tbody :is(td, th) {
    padding-block: var(--space-1);
  }
</style>
