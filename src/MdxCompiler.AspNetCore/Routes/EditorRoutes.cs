using System.Net;
using MdxCompiler.AspNetCore.Http;
using MdxCompiler.AspNetCore.Messages;
using MdxCompiler.Editing;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>What a text editor needs. Broken text is no refusal here.</summary>
internal static class EditorRoutes
{
    public static void Map(RouteGroupBuilder reading, MdxServer server)
    {
        RouteGroupBuilder group = reading.MapGroup("").WithTags("Editor");
        Post("check", "Gives the errors and warnings of a query or a formula.", (editor, request, aborted) =>
            new Findings(Finding.Of(editor.Check(request.Text, aborted))));
        Post("complete", "Lists what can be typed at a position.", (editor, request, aborted) =>
            Completions.Of(editor.Complete(request.Text, request.Position, aborted)));
        Post("signature", "Describes the call around a position.", (editor, request, aborted) =>
            new SignatureAnswer(editor.GetSignatureHelp(request.Text, request.Position, aborted)));
        Post("classify", "Says what each token is, for highlighting.", (editor, request, aborted) =>
            new TokenList(
                [.. editor.Classify(request.Text, aborted)
                    .Select(token => new Token(token.Start, token.End, token.Kind))]));

        void Post<T>(string name, string summary, Func<MdxEditor, EditorRequest, CancellationToken, T> answer) => group
            .MapPost(name, (Body<EditorRequest> body, CancellationToken aborted) =>
                server.Lookups.RunAsync(
                    () => ApiJson.Reply(answer(EditorFor(server.Engine, body.Value), body.Value, aborted)), aborted))
            .Describe(name, summary, HttpStatusCode.TooManyRequests);
    }

    private static MdxEditor EditorFor(MdxEngine engine, EditorRequest request) =>
        request.Formula is { } place ? MdxEditor.ForFormula(engine, place.ToContext()) : MdxEditor.ForQuery(engine);
}
