<!-- The contest's statements with their samples, ready to print. -->
<script lang="ts">
  import { Resource } from '$lib/api/resource.svelte';
  import { Card, Checkbox, Loaded, NotFound, Notice, Page, ProblemTag } from '$lib/components';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import LanguageSelect from '$lib/statement/LanguageSelect.svelte';
  import Statement from '$lib/statement/Statement.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import Cover from './Cover.svelte';
  import { t } from './text';

  /** `id` is the one problem to print, with no cover. */
  let { id }: { id?: string } = $props();

  const contest = getJuryContest();
  const booklet = new Resource(() => {
    const problems = contest.problems.value?.filter((it) => !id || it.id === id);
    return (
      problems &&
      Promise.all(
        problems.map(async (problem) => ({
          problem,
          material: await contest.material(problem.id),
        })),
      )
    );
  });
  const parts = $derived(booklet.value ?? []);
  const all = $derived(parts.flatMap((it) => it.material.statements.map((it) => it.language)));
  const uses = (code: string) => all.filter((it) => it === code).length;
  /** The commonest comes first. */
  const languages = $derived([...new Set(all)].sort((a, b) => uses(b) - uses(a)));
  let chosen: string | undefined = $state();
  const language = $derived(chosen ?? languages[0] ?? '');
  let hasCover = $state(true);

  const labelsWhere = (fits: (languages: string[]) => boolean) =>
    parts
      .filter((it) => fits(it.material.statements.map((it) => it.language)))
      .map((it) => it.problem.label);
  const missing = $derived(labelsWhere((it) => it.length === 0));
  const untranslated = $derived(labelsWhere((it) => it.length > 0 && !it.includes(language)));
</script>

<Page
  title={contest.problem(id)?.name ?? t.title(contest.view.settings.name)}
  hint={id ? undefined : t.hint}
  back={{ href: juryLink('problems'), label: common.sections.problems }}
>
  {#snippet actions()}
    {#if !id}<Checkbox label={t.cover} bind:checked={hasCover} />{/if}
    <LanguageSelect {languages} bind:value={() => language, (code) => (chosen = code)} />
    {#if parts.length > 0}<PrintButtons />{/if}
  {/snippet}
  {#if missing.length + untranslated.length > 0}
    <div class="screen-only">
      <Notice tone="warn">
        {#if missing.length > 0}{t.missing(missing)}{/if}
        {#if untranslated.length > 0}{t.otherLanguage(untranslated)}{/if}
      </Notice>
    </div>
  {/if}
  <Loaded resource={booklet}>
    <div class="stack sheets">
      {#if id && parts.length === 0}
        <NotFound home={juryLink('problems')} />
      {:else if hasCover && !id}
        <article><Card><Cover problems={parts.map((it) => it.problem)} /></Card></article>
      {/if}
      {#each parts as { problem, material } (problem.id)}
        <article>
          <Card>
            <h2 class="row"><ProblemTag {problem} large />{problem.name}</h2>
            <Statement
              contest={contest.id}
              {problem}
              {material}
              isScored={contest.isScored}
              printedIn={language}
            />
          </Card>
        </article>
      {/each}
    </div>
  </Loaded>
</Page>

<style>
  h2 {
    font-size: var(--text-xl);
  }

  article + article {
    break-before: page;
  }

  @media screen {
    .sheets {
      max-width: 210mm;
    }
  }
</style>
