<!-- The manual: the pages under docs/, with their contents and a search. It asks the host for nothing. -->
<script lang="ts">
  import { pages, pictures } from 'virtual:manual';
  import { NotFound, Page, TextField, ThemeButton } from '$lib/components';
  import { matchesSearch } from '$lib/format';
  import Main from '$lib/layout/Main.svelte';
  import SkipLink from '$lib/layout/SkipLink.svelte';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { link, route } from '$lib/router.svelte';
  import '$lib/statement/prose.css';
  import { prepareWebLinks } from '$lib/web-links';
  import { t } from './text';

  const name = $derived(route.segments.slice(1).join('/'));
  const page = $derived(name ? pages.find((it) => it.name === name) : pages[0]);

  const texts = pages.map(({ title, html }) => {
    const { body } = new DOMParser().parseFromString(html, 'text/html');
    return `${title} ${body.textContent}`;
  });
  let search = $state('');
  const listed = $derived(
    pages.filter((_, at) => search.split(' ').every((it) => matchesSearch(texts[at] ?? '', it))),
  );

  function fill(element: HTMLElement) {
    element.innerHTML = page?.html ?? '';
    for (const image of element.querySelectorAll('img'))
      image.src = pictures[Number(image.dataset.picture)] ?? '';
    for (const corner of element.querySelectorAll('th:empty'))
      corner.replaceWith(document.createElement('td'));
    for (const table of element.querySelectorAll('table'))
      if (table.scrollWidth > table.clientWidth) table.tabIndex = 0;
    prepareWebLinks(element);
  }

  $effect(() => {
    const anchor = page && route.parameters.get('at');
    // A new page first scrolls to its top.
    if (anchor) requestAnimationFrame(() => document.getElementById(anchor)?.scrollIntoView());
  });
</script>

<SkipLink />
<div class="manual">
  <nav class="stack tight screen-only" aria-label={t.contents}>
    <TextField label={t.search} placeholder={t.search} type="search" bare bind:value={search} />
    <ul class="plain">
      {#each listed as it (it.name)}
        <li class={{ inner: it.name.includes('/') }}>
          <a
            href={link('manual', ...it.name.split('/'))}
            aria-current={it === page ? 'page' : undefined}
          >
            {it.title}
          </a>
        </li>
      {:else}
        <li class="muted">{t.noMatch}</li>
      {/each}
    </ul>
  </nav>
  <div class="grow">
    <Main>
      {#if page}
        <Page title={page.title}>
          {#snippet actions()}<ThemeButton /><PrintButtons kind="plain" />{/snippet}
          <h1 class="paper-only">{page.title}</h1>
          <div class="prose" {@attach fill}></div>
        </Page>
      {:else}
        <NotFound home={link('manual')} />
      {/if}
    </Main>
  </div>
</div>

<style>
  nav {
    max-height: 12rem;
    padding: var(--space-3);
    overflow-y: auto;
    background: var(--surface);
  }

  a {
    display: block;
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
    color: var(--muted);
    text-decoration: none;

    &:hover {
      background: var(--hover);
    }

    &[aria-current] {
      background: var(--accent-soft);
      color: var(--accent);
    }
  }

  .inner {
    padding-left: var(--space-4);
  }

  @media screen and (min-width: 44rem) {
    .manual {
      --page-width: 54rem;

      display: flex;
    }

    nav {
      position: sticky;
      top: 0;
      flex: none;
      width: 15rem;
      height: 100vh;
      max-height: none;
      border-right: 1px solid var(--line);
    }
  }
</style>
