// Sets up CodeMirror.

import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from '@codemirror/language';
import { Compartment, Prec } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view';
import { editorColors, syntaxOf } from './syntax';

const look = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-sm)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', fontVariantLigatures: 'none', lineHeight: '1.6' },
  '.cm-content': { padding: '0.5rem 0', caretColor: 'var(--text)' },
  '.cm-content ::selection': { background: 'var(--code-selection)' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-gutters': { border: '0', background: 'var(--sunken)', color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '2.5rem', padding: '0 0.5rem' },
  '.cm-activeLineGutter': { background: 'var(--hover)', color: 'var(--text)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--code-selection)' },
});

export interface Settings {
  text: string;
  mode: string;
  label: string;
  hint: string;
}

export interface Editor {
  update(settings: Settings): void;
  destroy(): void;
}

export function createEditor(host: HTMLElement, onchange: (text: string) => void): Editor {
  // In a shadow root CodeMirror adopts its style sheet. Elsewhere it would add a <style> element,
  // which the content security policy forbids.
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const configurable = new Compartment();
  let configured = '';
  let isUpdating = false;
  const view = new EditorView({
    root,
    parent: root,
    extensions: [
      configurable.of([]),
      look,
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      indentOnInput(),
      indentUnit.of('    '),
      bracketMatching(),
      closeBrackets(),
      syntaxHighlighting(editorColors),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab]),
      // The page around the editor takes dropped files, and submits on Ctrl+Enter.
      Prec.high(keymap.of([{ key: 'Mod-Enter', run: () => true }])),
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !isUpdating) onchange(update.state.doc.toString());
      }),
    ],
  });
  return {
    update({ text, mode, label, hint }) {
      isUpdating = true;
      if (text !== view.state.doc.toString()) {
        view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
      }
      const wanted = [mode, label, hint].join('\n');
      if (wanted !== configured) {
        configured = wanted;
        const named = EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' });
        const extensions = [syntaxOf(mode) ?? [], placeholder(hint), named];
        view.dispatch({ effects: configurable.reconfigure(extensions) });
      }
      isUpdating = false;
    },
    destroy: () => view.destroy(),
  };
}
