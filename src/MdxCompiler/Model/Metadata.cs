namespace MdxCompiler.Model;

/// <summary>What a model says about a cube or a part of it, for people and for other tools.</summary>
internal sealed record Metadata(string? Description, ImmutableDictionary<string, string> Annotations)
{
    public static Metadata None { get; } = new(null, ImmutableDictionary<string, string>.Empty);

    /// <summary>This, with what it does not say taken from another.</summary>
    public Metadata Over(Metadata defaults) =>
        new(Description ?? defaults.Description, defaults.Annotations.SetItems(Annotations));
}
