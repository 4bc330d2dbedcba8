import { EditorState } from '@codemirror/state';
import { Decoration, MatchDecorator, ViewPlugin, type DecorationSet, type ViewUpdate } from '@codemirror/view';
import { basics } from './editor';

const keywords = 'bool break case catch class const continue default do double else false finally for foreach goto if in int internal is long namespace new null '
  + 'out override private public readonly ref return sealed static string switch this throw true try using var void while';

// Generated code has one statement a line and no text literals, so one pattern is enough.
const tokens = new MatchDecorator({
  regexp: new RegExp(String.raw`(?<comment>//.*)|\b(?:(?<keyword>${keywords.replaceAll(' ', '|')})\b|(?<number>\d[\w.]*)|(?<function>\w+(?=\())|(?<dimension>[A-Z]\w*))`, 'g'),
  decoration: ({ groups = {} }) => Decoration.mark({ class: `token-${Object.keys(groups).find((kind) => groups[kind]) ?? ''}` }),
});

const colours = ViewPlugin.define(
  (view) => ({
    marks: tokens.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = tokens.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin): DecorationSet => plugin.marks });

export const csharpState = (code: string) => EditorState.create({ doc: code, extensions: [basics('Generated C#'), EditorState.readOnly.of(true), colours] });
