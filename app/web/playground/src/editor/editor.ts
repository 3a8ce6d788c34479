import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, type Language, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Extension, Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { offsetOf } from "../text";
import type { Place, Problem } from "../work/outcome";
import { colours } from "./colouring";

interface Setup {
  parent: HTMLElement;
  label: string;
  placeholder: string;
  language: Language;
  onEdit: (text: string) => void;
  /** Whether a backslash that is typed should become a λ. */
  wantsLambdas?: () => boolean;
}

/** Marks a change that the page made, and not the user. */
const byPage = Annotation.define<boolean>();

function lambdaKeys(isWanted: () => boolean): Extension {
  return EditorView.inputHandler.of((view, from, to, typed) => {
    if (!isWanted()) return false;
    // Whoever types `\lambda` means one λ too.
    const endsWord = typed === "a" && view.state.sliceDoc(Math.max(0, from - 6), from) === "λlambd";
    if (typed !== "\\" && !endsWord) return false;
    const start = endsWord ? from - 6 : from;
    view.dispatch({ changes: { from: start, to, insert: "λ" }, selection: { anchor: start + 1 }, userEvent: "input.type" });
    return true;
  });
}

export class Editor {
  private readonly view: EditorView;

  constructor(setup: Setup) {
    this.view = new EditorView({
      parent: setup.parent,
      extensions: [
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        placeholder(setup.placeholder),
        setup.language,
        syntaxHighlighting(colours),
        setup.wantsLambdas ? lambdaKeys(setup.wantsLambdas) : [],
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": setup.label }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((each) => each.annotation(byPage))) setup.onEdit(state.doc.toString());
        }),
      ],
    });
    // CodeMirror watches only its frame, which may keep its size when the font changes. The numbers
    // of the lines would then stay where they were.
    new ResizeObserver(() => this.view.requestMeasure()).observe(this.view.contentDOM);
  }

  /** Replaces the text, in a way that the editor's undo can take back unless it was empty. */
  show(text: string): void {
    const { doc } = this.view.state;
    // The editor keeps every line end as \n, and a link may have others.
    if (doc.eq(this.view.state.toText(text))) return;
    this.view.dispatch({
      changes: { from: 0, to: doc.length, insert: text },
      annotations: [byPage.of(true), isolateHistory.of("full"), Transaction.addToHistory.of(doc.length > 0)],
    });
    this.underline([]);
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { scrollIntoView: true });
    this.view.focus();
  }

  select(place: Place): void {
    const { from, to } = this.range(place);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  underline(problems: Problem[]): void {
    const diagnostics = problems.flatMap(({ kind, text, place }): Diagnostic[] =>
      place ? [{ ...this.range(place), severity: kind === "error" ? "error" : "warning", message: text }] : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private offset(lineNumber: number, column: number): number {
    const { doc } = this.view.state;
    if (lineNumber > doc.lines) return doc.length;
    const line = doc.line(Math.max(1, lineNumber));
    // A byte order mark, as a pasted file may start with, has no column.
    const skipped = line.from === 0 && line.text.startsWith("\ufeff") ? 1 : 0;
    return line.from + offsetOf(line.text, skipped + column - 1);
  }

  private range(place: Place): { from: number; to: number } {
    const from = this.offset(place.line, place.column);
    return { from, to: Math.max(from, this.offset(place.endLine, place.endColumn)) };
  }
}
