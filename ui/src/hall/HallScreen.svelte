<!--
  A full-screen layout that is readable from the back of a hall: a fixed heading above a board that
  scrolls.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Attachment } from 'svelte/attachments';
  import { Button, Logo, ThemeButton } from '$lib/components';
  import { isDesktop, toggleFullScreen as toggleWindow } from '$lib/desktop';
  import { Maximize } from '$lib/icons';
  import { strings } from '$lib/text';

  interface Props {
    title: string;
    /** The number of problems, which limits the font size. */
    columns: number;
    scroll?: Attachment<HTMLElement>;
    corner?: Snippet;
    /** Shown on top of the board. */
    overlay?: Snippet;
    footer?: Snippet;
    children: Snippet;
  }

  let { title, columns, scroll, corner, overlay, footer, children }: Props = $props();

  function toggleFullScreen(): Promise<void> {
    if (isDesktop) return toggleWindow();
    return document.fullscreenElement
      ? document.exitFullscreen()
      : document.documentElement.requestFullscreen();
  }

  let innerHeight = $state(0);
  /** The buttons hide from the audience, but not from whoever is still setting the screen up. */
  const fillsScreen = $derived(innerHeight >= screen.height - 1);

  let board: HTMLElement | undefined = $state();
  /** A clicked button gives the focus back, or the presenter's next Space would press it again. */
  const returnFocus = ({ detail }: MouseEvent) => detail > 0 && board?.focus();
</script>

<svelte:window bind:innerHeight />
<svelte:head><title>{title} · {strings.product}</title></svelte:head>

<main style:font-size="min(2.5vh, {100 / (32 + 4.5 * columns)}vw)">
  <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions (it only follows clicks on its buttons) -->
  <header onclick={returnFocus}>
    <Logo />
    <h1 class="grow">{title}</h1>
    <div class={['row', { shy: fillsScreen }]}>
      <ThemeButton />
      <Button
        kind="quiet"
        icon={Maximize}
        label={strings.board.fullScreen}
        onclick={toggleFullScreen}
      />
    </div>
    {@render corner?.()}
  </header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
  <div class="window" tabindex="0" bind:this={board} {@attach scroll}>{@render children()}</div>
  <div class="overlay">{@render overlay?.()}</div>
  <div class="footer">{@render footer?.()}</div>
</main>

<style>
  main {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100vh;
    background: var(--surface);
  }

  header {
    display: flex;
    align-items: center;
    gap: 0.6em;
    padding: 0.4em 0.8em;
    font-size: 1.35em;

    > :global(img) {
      width: 1.7em;
      height: 1.7em;
    }
  }

  h1 {
    overflow: hidden;
    font-size: 1.1em;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  header:not(:hover) .shy:not(:has(:focus-visible)) {
    opacity: 0;
  }

  .window {
    position: relative;
    grid-area: 2 / 1;
    overflow: hidden auto;
    scrollbar-width: none;
    outline: none;
  }

  .overlay {
    z-index: 5;
    display: grid;
    grid-area: 2 / 1;
    pointer-events: none;
  }

  .footer > :global(*) {
    border-radius: 0;
  }
</style>
